schema_type: dataframe
description: The same line on the two-parameter systems, matched on 5q0 and 45q15.
strict: true
unique: [region, sex, year, system, age_from, age_to]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  system: {dtype: str}
  age_from: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  age_to: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  alpha: {dtype: float64, decimals: 4}
  beta: {dtype: float64, decimals: 4}
  ssr: {dtype: float64, decimals: {significant: 6}, greater_than_or_equal_to: 0}
