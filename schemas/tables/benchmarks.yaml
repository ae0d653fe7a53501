schema_type: dataframe
description: Others' estimates beside ours, with our interval. e0 and e65 are in years, and the rest are probabilities. The year is the last of the span. A modelled table has no interval, and nothing is outside it.
strict: true
unique: [source, region, sex, year, measure]
metadata: {may_be_empty: true}
columns:
  source: {dtype: str}
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  span: {dtype: int64, greater_than_or_equal_to: 1}
  measure: {dtype: str, isin: [e0, e65, 1q0, 5q0, 45q15]}
  theirs: {dtype: float64, decimals: {significant: 4}, greater_than_or_equal_to: 0}
  ours: {dtype: float64, decimals: {significant: 4}, greater_than_or_equal_to: 0}
  lower: {dtype: float64, decimals: {significant: 4}, nullable: true, greater_than_or_equal_to: 0}
  upper: {dtype: float64, decimals: {significant: 4}, nullable: true, greater_than_or_equal_to: 0}
  outside: {dtype: bool}
