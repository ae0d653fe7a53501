# Generated from src/lifetab/intake/kinds/comparison_tables.py by `make generated`.
schema_type: dataframe
description: inputs.comparison_tables as read. A cell that could not be read is null, and is a finding.
strict: true
metadata: {may_be_empty: true}
columns:
  table: {dtype: str, nullable: true}
  sex: {dtype: str, isin: [female, male, both, unknown], nullable: true}
  age: {dtype: Int64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 130}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  qx: {dtype: float64, nullable: true}
  lx: {dtype: float64, nullable: true}
  mx: {dtype: float64, nullable: true}
  file: {dtype: str}
  row: {dtype: int64, greater_than_or_equal_to: 0}
  readable: {dtype: bool}
