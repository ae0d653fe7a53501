schema_type: dataframe
description: The person-years behind each yearly table, by single age. Those that would give away a withheld count are null, or their region is absent.
strict: true
unique: [region, sex, year, age]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  exposure: {dtype: float64, decimals: 2, nullable: true, greater_than_or_equal_to: 0}
