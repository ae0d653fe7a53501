schema_type: dataframe
description: What linkage found of each record. identity is its checked id, or -1; has_a_like says how far another list has an unlinkable record like it. Passed between the stage's jobs.
strict: true
metadata: {may_be_empty: true}
columns:
  place: {dtype: int64, greater_than_or_equal_to: 0}
  identity: {dtype: int64, greater_than_or_equal_to: -1}
  is_named: {dtype: bool}
  placeholder: {dtype: bool}
  unlinkable: {dtype: bool}
  has_a_like: {dtype: float64, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
