schema_type: dataframe
description: Every fit of every candidate; status is ok, or why it was disqualified.
strict: true
unique: [region, sex, model, window]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  model: {dtype: str}
  window: {dtype: str, isin: [train, full]}
  first_year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  last_year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  loglik: {dtype: float64, decimals: 2, nullable: true}
  deviance: {dtype: float64, decimals: 2, nullable: true}
  parameters: {dtype: Int64, nullable: true, greater_than_or_equal_to: 0}
  status: {dtype: str}
  status_phrase: {dtype: str, nullable: true}  # the recipe of phrases.py; not published
