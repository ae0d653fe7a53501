schema_type: dataframe
description: The person that each record is of.
strict: true
unique: [list, record_id]
columns:
  list: {dtype: str}
  record_id: {dtype: str}
  person: {dtype: int64, greater_than_or_equal_to: 1}
