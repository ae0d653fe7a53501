schema_type: dataframe
description: Pairs of records that a person has decided on.
strict: true
metadata: {may_be_empty: true}
columns:
  list_1: {dtype: str}
  record_id_1: {dtype: str}
  list_2: {dtype: str}
  record_id_2: {dtype: str}
  same: {dtype: bool}
  file: {dtype: str}
  row: {dtype: int64, greater_than_or_equal_to: 0}
