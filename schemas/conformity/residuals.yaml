schema_type: dataframe
description: ln(observed / model) of the death rate in each abridged group.
strict: true
unique: [region, sex, year, system, age]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  system: {dtype: str}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  residual: {dtype: float64, decimals: 3}
