schema_type: dataframe
description: Person-years by single age after correction.
strict: true
unique: [region, year, sex, age]
columns:
  region: {dtype: str}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  sex: {dtype: str, isin: [female, male, both]}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  exposure: {dtype: float64, greater_than_or_equal_to: 0}
