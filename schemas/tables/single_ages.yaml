schema_type: dataframe
description: Corrected counts and published rates by single age and year. starts_group marks the input's groups; law_from is where the old-age law takes over, and modelled_from where any model does.
strict: true
unique: [region, sex, year, age]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  deaths: {dtype: float64, greater_than_or_equal_to: 0}
  registered: {dtype: float64, greater_than_or_equal_to: 0}
  exposure: {dtype: float64, greater_than_or_equal_to: 0}
  starts_group: {dtype: bool}
  mx: {dtype: float64, greater_than_or_equal_to: 0}
  law_from: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  modelled_from: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
