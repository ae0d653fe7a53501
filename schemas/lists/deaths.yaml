schema_type: dataframe
description: The register's records by age, duplicates still in, for the checks.
strict: true
metadata: {may_be_empty: true}
columns:
  region: {dtype: str, nullable: true}
  year: {dtype: Int64, nullable: true}
  sex: {dtype: str, isin: [female, male, both, unknown], nullable: true}
  age: {dtype: Int64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 130}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  deaths: {dtype: float64, greater_than_or_equal_to: 0}
  file: {dtype: str}
  row: {dtype: int64, greater_than_or_equal_to: 0}
  readable: {dtype: bool}
