schema_type: dataframe
description: The windows of years that are linked one at a time. Passed between the stage's jobs.
strict: true
columns:
  window: {dtype: int64, greater_than_or_equal_to: 0}
