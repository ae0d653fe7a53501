schema_type: dataframe
description: The trained model of record linkage, as one JSON text, and the number of yearly windows to score. Passed between the stage's jobs.
strict: true
columns:
  json: {dtype: str}
  windows: {dtype: int64, greater_than_or_equal_to: 1}
