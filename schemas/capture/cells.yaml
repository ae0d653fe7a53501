schema_type: dataframe
description: The register's people, and the true deaths that they stand for.
strict: true
metadata: {may_be_empty: true}
columns:
  region: {dtype: str, nullable: true}
  year: {dtype: str, nullable: true}
  sex: {dtype: str, nullable: true}
  age: {dtype: str, nullable: true}
  registered: {dtype: float64, greater_than_or_equal_to: 0}
  estimated: {dtype: float64, greater_than_or_equal_to: 0}
  estimated_lower: {dtype: float64, greater_than_or_equal_to: 0}
  estimated_upper: {dtype: float64, greater_than_or_equal_to: 0}
