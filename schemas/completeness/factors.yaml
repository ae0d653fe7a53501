schema_type: dataframe
description: The share of each year's deaths that the tables take as registered, at all ages, from age 5 and under it; and how it is known.
strict: true
unique: [region, sex, year]
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  completeness: {dtype: float64, decimals: 4, greater_than_or_equal_to: 0, less_than_or_equal_to: 1.000001}
  lower: {dtype: float64, decimals: 4, greater_than_or_equal_to: 0}
  upper: {dtype: float64, decimals: 4, greater_than_or_equal_to: 0}
  adults: {dtype: float64, greater_than: 0, less_than_or_equal_to: 1.000001, decimals: 4}
  children: {dtype: float64, greater_than: 0, less_than_or_equal_to: 1.000001, decimals: 4}
  basis: {dtype: str, isin: [declared_complete, found_complete, measured, carried, given, inferred, uncorrected]}
