schema_type: dataframe
description: qx of the last year forecast against another table's, in that table's age groups.
strict: true
unique: [region, sex, table, age]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  table: {dtype: str}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  qx: {dtype: float64, decimals: 6, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  qx_table: {dtype: float64, decimals: 6, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  ratio: {dtype: float64, decimals: 6, nullable: true, greater_than_or_equal_to: 0}
  higher: {dtype: str, isin: [lifetab, table]}
