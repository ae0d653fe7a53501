schema_type: dataframe
description: Every estimate of the share of deaths registered, for each census or pair of censuses, with the doubts about it.
strict: true
unique: [region, sex, method, date_from]
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  method: {dtype: str}
  date_from: {dtype: str, nullable: true}
  date_to: {dtype: str, nullable: true}
  age_from: {dtype: Int64, nullable: true, greater_than_or_equal_to: 0}
  age_to: {dtype: Int64, nullable: true, greater_than_or_equal_to: 0}
  completeness: {dtype: float64, decimals: 4, greater_than: 0}
  lower: {dtype: float64, decimals: 4, nullable: true}
  upper: {dtype: float64, decimals: 4, nullable: true}
  k1: {dtype: float64, decimals: 4, greater_than: 0}
  k2: {dtype: float64, decimals: 4, greater_than: 0}
  r_squared: {dtype: float64, decimals: 6, nullable: true}
  doubts: {dtype: str, nullable: true}
  applied: {dtype: bool}
  reason: {dtype: str, nullable: true}
  reason_phrase: {dtype: str, nullable: true}  # the recipe of phrases.py; not published
