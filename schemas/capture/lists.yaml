schema_type: dataframe
description: Each list's completeness, n/N, and the undercount of all lists together in both its meanings.
strict: true
unique: [stratum, number]
metadata: {may_be_empty: true}
columns:
  stratum: {dtype: str}
  number: {dtype: int64, greater_than_or_equal_to: 1}
  list: {dtype: str}
  size: {dtype: float64, decimals: 0, greater_than_or_equal_to: 0}
  seen: {dtype: float64, decimals: 0, greater_than_or_equal_to: 0}
  total: {dtype: float64, decimals: 1, greater_than_or_equal_to: 0}
  completeness: {dtype: float64, decimals: 4, greater_than_or_equal_to: 0}
  missed_over_seen: {dtype: float64, decimals: 4, greater_than_or_equal_to: 0}
  missed_over_total: {dtype: float64, decimals: 4, greater_than_or_equal_to: 0}
