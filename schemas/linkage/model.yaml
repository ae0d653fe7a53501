schema_type: dataframe
description: The trained model of record linkage, as one JSON text. Passed between the stage's jobs.
strict: true
columns:
  json: {dtype: str}
