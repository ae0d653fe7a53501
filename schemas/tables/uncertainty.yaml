schema_type: dataframe
description: For each yearly table that is in doubt, the least and the most that its rates may be, as multiples, by each doubt apart. The forecast carries them on.
strict: true
unique: [region, sex, year, age]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  completeness_lower: {dtype: float64, greater_than: 0}
  completeness_upper: {dtype: float64, greater_than: 0}
  children_lower: {dtype: float64, greater_than: 0}
  children_upper: {dtype: float64, greater_than: 0}
  old_ages_lower: {dtype: float64, greater_than: 0}
  old_ages_upper: {dtype: float64, greater_than: 0}
  method_lower: {dtype: float64, greater_than: 0}
  method_upper: {dtype: float64, greater_than: 0}
