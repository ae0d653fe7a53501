schema_type: dataframe
description: Errors and ranks from each origin, which is the last year fitted.
strict: true
unique: [region, sex, model, origin]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  model: {dtype: str}
  origin: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  mae: {dtype: float64, greater_than_or_equal_to: 0}
  rmse: {dtype: float64, greater_than_or_equal_to: 0}
  mse: {dtype: float64, greater_than_or_equal_to: 0}
  rae: {dtype: float64, greater_than_or_equal_to: 0}
  rse: {dtype: float64, greater_than_or_equal_to: 0}
  smape: {dtype: float64, greater_than_or_equal_to: 0}
  mape: {dtype: float64, greater_than_or_equal_to: 0}
  rank_sum: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  rank: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  rmse_log_mx: {dtype: float64, greater_than_or_equal_to: 0}
  mae_e0: {dtype: float64, greater_than_or_equal_to: 0}
  bias_e0: {dtype: float64}
