schema_type: dataframe
description: Summary measures of each table; the deciles are of age at death.
strict: true
unique: [region, sex, year, span]
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  span: {dtype: int64, greater_than_or_equal_to: 1}
  e0: {dtype: float64, decimals: 2, greater_than_or_equal_to: 0}
  e65: {dtype: float64, decimals: 2, greater_than_or_equal_to: 0}
  1q0: {dtype: float64, decimals: 6, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  5q0: {dtype: float64, decimals: 6, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  45q15: {dtype: float64, decimals: 6, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  20q60: {dtype: float64, decimals: 6, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  modal_age: {dtype: float64, decimals: 2, nullable: true, greater_than_or_equal_to: 0}
  decile_1: {dtype: float64, decimals: 2, greater_than_or_equal_to: 0}
  decile_2: {dtype: float64, decimals: 2, greater_than_or_equal_to: 0}
  decile_3: {dtype: float64, decimals: 2, greater_than_or_equal_to: 0}
  decile_4: {dtype: float64, decimals: 2, greater_than_or_equal_to: 0}
  decile_5: {dtype: float64, decimals: 2, greater_than_or_equal_to: 0}
  decile_6: {dtype: float64, decimals: 2, greater_than_or_equal_to: 0}
  decile_7: {dtype: float64, decimals: 2, greater_than_or_equal_to: 0}
  decile_8: {dtype: float64, decimals: 2, greater_than_or_equal_to: 0}
  decile_9: {dtype: float64, decimals: 2, greater_than_or_equal_to: 0}
  basis: {dtype: str, isin: [observed, borrowed, modelled, forecast]}
