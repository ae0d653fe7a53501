schema_type: dataframe
description: The title of each of the lists' further columns that is compared, and its place among the records' columns.
strict: true
metadata: {may_be_empty: true}
columns:
  place: {dtype: str}
  title: {dtype: str}
