schema_type: dataframe
description: Registered deaths in abridged groups, to the nearest whole. A small count is null, and withheld, as are those from which it could be solved.
strict: true
unique: [region, sex, year, age]
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  deaths: {dtype: Int64, nullable: true, greater_than_or_equal_to: 0}
  withheld: {dtype: bool}
