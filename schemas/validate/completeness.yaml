# Generated from src/lifetab/intake/kinds/completeness.py by `make generated`.
schema_type: dataframe
description: Given completeness. A null key stands for all.
strict: true
unique: [region, year, sex, age, width]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str, nullable: true}
  year: {dtype: Int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500, nullable: true}
  sex: {dtype: str, isin: [female, male, both, unknown]}
  age: {dtype: Int64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 130}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  completeness: {dtype: float64, greater_than_or_equal_to: 0, greater_than: 0, less_than_or_equal_to: 1}
  lower: {dtype: float64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  upper: {dtype: float64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
