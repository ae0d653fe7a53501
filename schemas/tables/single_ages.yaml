schema_type: dataframe
description: Corrected counts by single age, with totals; starts_group marks the groups of the input.
strict: true
unique: [region, sex, year, age]
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  deaths: {dtype: float64, greater_than_or_equal_to: 0}
  registered: {dtype: float64, greater_than_or_equal_to: 0}
  exposure: {dtype: float64, greater_than_or_equal_to: 0}
  starts_group: {dtype: bool}
