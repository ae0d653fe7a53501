schema_type: dataframe
description: People by capture history (a digit a list), over all strata. It is empty if any count is small.
strict: true
unique: [history]
metadata: {may_be_empty: true}
columns:
  history: {dtype: str}
  count: {dtype: int64, greater_than_or_equal_to: 0}
