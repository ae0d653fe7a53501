schema_type: dataframe
description: Errors on the test years, and the ranking, in which the ensemble takes no part. The rolling errors are means over the origins.
strict: true
unique: [region, sex, model]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  model: {dtype: str}
  origin: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  mae: {dtype: float64, decimals: {significant: 6}, greater_than_or_equal_to: 0}
  rmse: {dtype: float64, decimals: {significant: 6}, greater_than_or_equal_to: 0}
  mse: {dtype: float64, decimals: {significant: 6}, greater_than_or_equal_to: 0}
  rae: {dtype: float64, decimals: {significant: 6}, greater_than_or_equal_to: 0}
  rse: {dtype: float64, decimals: {significant: 6}, greater_than_or_equal_to: 0}
  smape: {dtype: float64, decimals: {significant: 6}, greater_than_or_equal_to: 0}
  mape: {dtype: float64, decimals: {significant: 6}, greater_than_or_equal_to: 0}
  rank_sum: {dtype: float64, decimals: 1, nullable: true, greater_than_or_equal_to: 0}
  rank: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  rmse_log_mx: {dtype: float64, decimals: 4, greater_than_or_equal_to: 0}
  mae_e0: {dtype: float64, decimals: 3, greater_than_or_equal_to: 0}
  bias_e0: {dtype: float64, decimals: 3}
  origins: {dtype: int64, greater_than_or_equal_to: 1}
  rolling_rmse_log_mx: {dtype: float64, decimals: 4, greater_than_or_equal_to: 0}
  rolling_mae_e0: {dtype: float64, decimals: 3, greater_than_or_equal_to: 0}
