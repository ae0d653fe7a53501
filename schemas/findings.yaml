schema_type: dataframe
description: Problems met and adjustments made. Every stage writes one such table.
strict: true
metadata: {may_be_empty: true}
columns:
  severity: {dtype: str, isin: [error, warning, note]}
  check: {dtype: str}
  file: {dtype: str, nullable: true}
  row: {dtype: Int64, nullable: true, greater_than_or_equal_to: 0}
  message: {dtype: str}
  message_phrase: {dtype: str, nullable: true}  # the recipe of phrases.py; not published
