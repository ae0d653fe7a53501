schema_type: dataframe
description: The latest abridged tables by every conversion; e0_change is against auto.
strict: true
unique: [region, sex, year, span, method, age]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  span: {dtype: int64, greater_than_or_equal_to: 1}
  method: {dtype: str}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  mx: {dtype: float64, decimals: 6, greater_than_or_equal_to: 0}
  qx: {dtype: float64, decimals: 6, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  e0: {dtype: float64, decimals: 2, greater_than_or_equal_to: 0}
  e0_change: {dtype: float64, decimals: 2}
