schema_type: dataframe
description: ln(observed / fitted deaths) in five-year groups, for the winner and the published model.
strict: true
unique: [region, sex, model, year, age]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  model: {dtype: str}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  residual: {dtype: float64, decimals: 3}
