schema_type: dataframe
description: Likely pairs of records, by their places in the sorted lists; weight is log2 of the odds. Passed between the stage's jobs.
strict: true
metadata: {may_be_empty: true}
columns:
  left: {dtype: int64, greater_than_or_equal_to: 0}
  right: {dtype: int64, greater_than_or_equal_to: 0}
  weight: {dtype: float64}
  vetoed: {dtype: bool}
  kin: {dtype: int64}
