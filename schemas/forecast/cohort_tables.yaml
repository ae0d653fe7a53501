schema_type: dataframe
description: Life tables of those born at the start of the year `cohort`; lx starts at 100,000 at the first age covered.
strict: true
unique: [region, sex, cohort, age]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  cohort: {dtype: int64}
  year: {dtype: int64}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  mx: {dtype: float64, decimals: 6, greater_than_or_equal_to: 0}
  qx: {dtype: float64, decimals: 6, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  ax: {dtype: float64, decimals: 2, greater_than_or_equal_to: 0}
  lx: {dtype: float64, decimals: 0, greater_than_or_equal_to: 0, less_than_or_equal_to: 100000}
  dx: {dtype: float64, decimals: 0, greater_than_or_equal_to: 0}
  Lx: {dtype: float64, decimals: 0, greater_than_or_equal_to: 0}
  Tx: {dtype: float64, decimals: 0, greater_than_or_equal_to: 0}
  ex: {dtype: float64, decimals: 2, greater_than: 0, less_than_or_equal_to: 130}
  basis: {dtype: str, isin: [observed, borrowed, modelled, forecast]}
