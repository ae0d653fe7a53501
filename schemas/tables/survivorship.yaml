schema_type: dataframe
description: Five-year survivorship ratios. age_from is null for births, and the last ratio is of all older ages.
strict: true
unique: [region, sex, year, span, age_to]
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  span: {dtype: int64, greater_than_or_equal_to: 1}
  age_from: {dtype: Int64, nullable: true, greater_than_or_equal_to: 0}
  age_to: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  ratio: {dtype: float64, decimals: 6, greater_than_or_equal_to: 0, less_than_or_equal_to: 1.000001}
  basis: {dtype: str, isin: [observed, borrowed, modelled, forecast]}
