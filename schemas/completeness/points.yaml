schema_type: dataframe
description: 'For diagnostic plots. Growth balance: x is the registered death rate above the age, y the entry rate less growth. Extinct generations: x is the age, y the completeness.'
strict: true
unique: [region, sex, method, date_from, age]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  method: {dtype: str}
  date_from: {dtype: str, nullable: true}
  date_to: {dtype: str, nullable: true}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  x: {dtype: float64, decimals: {significant: 6}}
  y: {dtype: float64, decimals: {significant: 6}}
  fitted: {dtype: float64, decimals: {significant: 6}}
  used: {dtype: bool}
