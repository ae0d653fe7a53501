# Generated from src/lifetab/intake/kinds/benchmarks.py by `make generated`.
schema_type: dataframe
description: Other people's estimates, to compare the tables with.
strict: true
unique: [source, region, year, sex]
metadata: {may_be_empty: true}
columns:
  source: {dtype: str}
  region: {dtype: str}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  sex: {dtype: str, isin: [female, male, both]}
  e0: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e65: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  1q0: {dtype: float64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  5q0: {dtype: float64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  45q15: {dtype: float64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
