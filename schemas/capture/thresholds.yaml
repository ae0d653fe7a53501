schema_type: dataframe
description: The chosen model at each link threshold.
strict: true
unique: [threshold]
metadata: {may_be_empty: true}
columns:
  threshold: {dtype: float64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  used: {dtype: bool}
  seen: {dtype: float64, greater_than_or_equal_to: 0}
  total: {dtype: float64, nullable: true}
  lower: {dtype: float64, nullable: true}
  upper: {dtype: float64, nullable: true}
