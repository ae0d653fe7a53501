schema_type: dataframe
description: For each two lists, the share of the true pairs that linkage missed and of its links that are false, with 95% limits and how each was measured. For a list against itself, they are its missed and false duplicates as shares of its people.
strict: true
metadata: {may_be_empty: true}
columns:
  first: {dtype: str}
  second: {dtype: str}
  missed: {dtype: float64, decimals: 4, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  missed_lower: {dtype: float64, decimals: 4, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  missed_upper: {dtype: float64, decimals: 4, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  missed_by: {dtype: str, isin: [model, ids, clerk, third_list]}
  "false": {dtype: float64, decimals: 4, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  false_lower: {dtype: float64, decimals: 4, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  false_upper: {dtype: float64, decimals: 4, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  false_by: {dtype: str, isin: [model, ids, clerk]}
