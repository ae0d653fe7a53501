schema_type: dataframe
description: Arriaga's parts, in years, of a table's e0 less that of males or of the previous period.
strict: true
unique: [region, sex, year, span, against, age]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  span: {dtype: int64, greater_than_or_equal_to: 1}
  against: {dtype: str, isin: [male, previous]}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  contribution: {dtype: float64, decimals: 3}
