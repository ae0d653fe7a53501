# Generated from src/lifetab/intake/kinds/child_mortality.py by `make generated`.
schema_type: dataframe
description: Outside estimates of child mortality. The limits of 5q0 are 90% limits.
strict: true
unique: [region, year, sex]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  sex: {dtype: str, isin: [female, male, both]}
  1q0: {dtype: float64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  5q0: {dtype: float64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  5q0_lower: {dtype: float64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  5q0_upper: {dtype: float64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
