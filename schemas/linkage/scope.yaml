schema_type: dataframe
description: The share of the people listed who are left out of the total because some list does not cover them.
strict: true
metadata: {may_be_empty: true}
columns:
  dimension: {dtype: str, isin: [period, region, sex, age]}
  left_out: {dtype: float64, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
