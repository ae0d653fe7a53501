schema_type: dataframe
description: For each window and each two lists, the counts that show the errors in their links. linkage/tallies.py explains them. Passed between the stage's jobs.
strict: true
metadata: {may_be_empty: true}
columns:
  first: {dtype: int64, greater_than_or_equal_to: 0}
  second: {dtype: int64, greater_than_or_equal_to: 0}
  unseen: {dtype: float64, greater_than_or_equal_to: 0}
  id_pairs: {dtype: int64, greater_than_or_equal_to: 0}
  id_pairs_missed: {dtype: int64, greater_than_or_equal_to: 0}
  id_links: {dtype: int64, greater_than_or_equal_to: 0}
  id_links_false: {dtype: int64, greater_than_or_equal_to: 0}
  sure_with_ids: {dtype: int64, greater_than_or_equal_to: 0}
  sure_ids_agree: {dtype: int64, greater_than_or_equal_to: 0}
  weak: {dtype: int64, greater_than_or_equal_to: 0}
  weak_expected: {dtype: float64, greater_than_or_equal_to: 0}
  dated: {dtype: int64, greater_than_or_equal_to: 0}
  days_later: {dtype: float64}
