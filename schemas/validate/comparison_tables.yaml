# Generated from src/lifetab/intake/kinds/comparison_tables.py by `make generated`.
schema_type: dataframe
description: Other life tables. One for both sexes also serves for each.
strict: true
unique: [table, sex, age]
metadata: {may_be_empty: true}
columns:
  table: {dtype: str}
  sex: {dtype: str, isin: [female, male, both, unknown]}
  age: {dtype: int64, nullable: false, greater_than_or_equal_to: 0, less_than_or_equal_to: 130}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  qx: {dtype: float64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  lx: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  mx: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
