# Generated from src/lifetab/intake/kinds/census.py by `make generated`.
schema_type: dataframe
description: The censuses. Age is null if unknown; width is null for the open group.
strict: true
unique: [region, date, sex, age]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  date: {dtype: str}
  sex: {dtype: str, isin: [female, male, both, unknown]}
  age: {dtype: Int64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 130}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  population: {dtype: float64, greater_than_or_equal_to: 0}
