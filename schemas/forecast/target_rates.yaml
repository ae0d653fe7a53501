schema_type: dataframe
description: Death rates of the target year by single age. Passed between the stage's jobs.
strict: true
unique: [region, sex, age]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  age: {dtype: int64, greater_than_or_equal_to: 0}
  mx: {dtype: float64, greater_than_or_equal_to: 0}
