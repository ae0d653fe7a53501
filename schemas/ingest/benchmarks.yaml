# Generated from src/lifetab/intake/kinds/benchmarks.py by `make generated`.
schema_type: dataframe
description: inputs.benchmarks as read. A cell that could not be read is null, and is a finding.
strict: true
metadata: {may_be_empty: true}
columns:
  source: {dtype: str, nullable: true}
  region: {dtype: str, nullable: true}
  year: {dtype: Int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500, nullable: true}
  sex: {dtype: str, isin: [female, male, both, unknown], nullable: true}
  e0: {dtype: float64, nullable: true}
  e65: {dtype: float64, nullable: true}
  1q0: {dtype: float64, nullable: true}
  5q0: {dtype: float64, nullable: true}
  45q15: {dtype: float64, nullable: true}
  is_country: {dtype: bool}
  project: {dtype: str}
  file: {dtype: str}
  row: {dtype: int64, greater_than_or_equal_to: 0}
  readable: {dtype: bool}
