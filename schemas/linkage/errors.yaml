schema_type: dataframe
description: For each two lists, by their numbers, the share of the true pairs that were missed and of the links that are false, with 95% limits and how each was measured. For a list against itself, they are its missed and false duplicates as shares of its people.
strict: true
metadata: {may_be_empty: true}
columns:
  first: {dtype: int64, greater_than_or_equal_to: 0}
  second: {dtype: int64, greater_than_or_equal_to: 0}
  links: {dtype: int64, greater_than_or_equal_to: 0}
  missed: {dtype: float64, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  missed_lower: {dtype: float64, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  missed_upper: {dtype: float64, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  missed_by: {dtype: str, isin: [model, ids, clerk, third_list]}
  "false": {dtype: float64, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  false_lower: {dtype: float64, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  false_upper: {dtype: float64, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  false_by: {dtype: str, isin: [model, ids, clerk]}
