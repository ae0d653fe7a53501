schema_type: dataframe
description: Brass's line of each observed table on each of the nine families at its e0. about_best is within 25% of the least ssr.
strict: true
unique: [region, sex, year, family, age_from, age_to]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  family: {dtype: str}
  age_from: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  age_to: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  alpha: {dtype: float64, decimals: 4}
  beta: {dtype: float64, decimals: 4}
  ssr: {dtype: float64, decimals: {significant: 6}, greater_than_or_equal_to: 0}
  rank: {dtype: int64, greater_than_or_equal_to: 1}
  about_best: {dtype: bool}
