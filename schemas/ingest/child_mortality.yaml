schema_type: dataframe
description: Outside estimates of child mortality, as read.
strict: true
metadata: {may_be_empty: true}
columns:
  region: {dtype: str, nullable: true}
  year: {dtype: Int64, nullable: true}
  sex: {dtype: str, isin: [female, male, both, unknown], nullable: true}
  1q0: {dtype: float64, nullable: true}
  5q0: {dtype: float64, nullable: true}
  file: {dtype: str}
  row: {dtype: int64, greater_than_or_equal_to: 0}
  readable: {dtype: bool}
