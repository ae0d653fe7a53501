schema_type: dataframe
description: Whole-life annuity-due and assurance by our table and by the other; change is ours over theirs, less 1.
strict: true
unique: [region, sex, table, age]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  table: {dtype: str}
  interest_rate: {dtype: float64, decimals: 6}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  annuity: {dtype: float64, decimals: 4}
  annuity_table: {dtype: float64, decimals: 4}
  annuity_change: {dtype: float64, decimals: 4}
  assurance: {dtype: float64, decimals: 4}
  assurance_table: {dtype: float64, decimals: 4}
  assurance_change: {dtype: float64, decimals: 4}
