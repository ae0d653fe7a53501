schema_type: dataframe
description: Deaths and person-years after correction, the deaths registered, and the deaths at either end of the completeness interval.
strict: true
unique: [region, year, sex, age]
columns:
  region: {dtype: str}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  sex: {dtype: str, isin: [female, male, both]}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  deaths: {dtype: float64, greater_than_or_equal_to: 0}
  exposure: {dtype: float64, greater_than_or_equal_to: 0}
  registered: {dtype: float64, greater_than_or_equal_to: 0}
  deaths_lower: {dtype: float64, greater_than_or_equal_to: 0}
  deaths_upper: {dtype: float64, greater_than_or_equal_to: 0}
