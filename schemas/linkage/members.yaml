schema_type: dataframe
description: The records of each window, by their places in the lists; is_own is false for those of its margins. Passed between the stage's jobs.
strict: true
columns:
  window: {dtype: int64, greater_than_or_equal_to: 0}
  place: {dtype: int64, greater_than_or_equal_to: 0}
  is_own: {dtype: bool}
