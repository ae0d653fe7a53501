schema_type: dataframe
description: Likely pairs of records, by their places in the lists. chance is that of their being one person, and weight is log2 of the odds; a vetoed pair has the weight that it would have had. Passed between the stage's jobs.
strict: true
metadata: {may_be_empty: true}
columns:
  left: {dtype: int64, greater_than_or_equal_to: 0}
  right: {dtype: int64, greater_than_or_equal_to: 0}
  weight: {dtype: float64}
  chance: {dtype: float64, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  vetoed: {dtype: bool}
  has_ids: {dtype: bool}
