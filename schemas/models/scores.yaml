schema_type: dataframe
description: Errors on the test years, and the ranking.
strict: true
unique: [region, sex, model]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  model: {dtype: str}
  mae: {dtype: float64, greater_than_or_equal_to: 0}
  rmse: {dtype: float64, greater_than_or_equal_to: 0}
  mse: {dtype: float64, greater_than_or_equal_to: 0}
  rae: {dtype: float64, greater_than_or_equal_to: 0}
  rse: {dtype: float64, greater_than_or_equal_to: 0}
  smape: {dtype: float64, greater_than_or_equal_to: 0}
  mape: {dtype: float64, greater_than_or_equal_to: 0}
  rank_sum: {dtype: float64, greater_than_or_equal_to: 0}
  rank: {dtype: int64, greater_than_or_equal_to: 1}
