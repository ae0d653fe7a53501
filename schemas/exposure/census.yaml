schema_type: dataframe
description: The censuses, unknowns spread.
strict: true
unique: [region, date, sex, age]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  date: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  population: {dtype: float64, greater_than_or_equal_to: 0}
