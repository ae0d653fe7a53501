# Generated from src/lifetab/intake/kinds/child_mortality.py by `make generated`.
schema_type: dataframe
description: inputs.child_mortality as read. A cell that could not be read is null, and is a finding.
strict: true
metadata: {may_be_empty: true}
columns:
  region: {dtype: str, nullable: true}
  year: {dtype: Int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500, nullable: true}
  sex: {dtype: str, isin: [female, male, both, unknown], nullable: true}
  1q0: {dtype: float64, nullable: true}
  5q0: {dtype: float64, nullable: true}
  5q0_lower: {dtype: float64, nullable: true}
  5q0_upper: {dtype: float64, nullable: true}
  is_country: {dtype: bool}
  project: {dtype: str}
  file: {dtype: str}
  row: {dtype: int64, greater_than_or_equal_to: 0}
  readable: {dtype: bool}
