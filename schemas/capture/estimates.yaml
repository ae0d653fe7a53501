schema_type: dataframe
description: Estimates of all deaths. The chosen row's interval allows for the choice of model and for errors in the links; its single_ columns are that one model's on the links as they stand.
strict: true
unique: [stratum, method, model]
columns:
  stratum: {dtype: str}
  method: {dtype: str, isin: [petersen, chapman, loglinear, coverage]}
  model: {dtype: str}
  total: {dtype: float64, decimals: 1, nullable: true}
  se: {dtype: float64, decimals: 1, nullable: true}
  lower: {dtype: float64, decimals: 4, nullable: true}
  upper: {dtype: float64, decimals: 4, nullable: true}
  status: {dtype: str, isin: [ok, extended, not_estimable, no_overlap, failed, declined]}
  chosen: {dtype: bool}
  profile_total: {dtype: float64, decimals: 1, nullable: true}
  profile_lower: {dtype: float64, decimals: 1, nullable: true}
  profile_upper: {dtype: float64, decimals: 1, nullable: true}
  g2: {dtype: float64, decimals: 2, nullable: true}
  df: {dtype: Int64, nullable: true}
  aic: {dtype: float64, decimals: 2, nullable: true}
  bic: {dtype: float64, decimals: 2, nullable: true}
  coverage: {dtype: float64, decimals: 4, nullable: true}
  advised: {dtype: bool}
  single_total: {dtype: float64, decimals: 1, nullable: true}
  single_lower: {dtype: float64, decimals: 1, nullable: true}
  single_upper: {dtype: float64, decimals: 1, nullable: true}
