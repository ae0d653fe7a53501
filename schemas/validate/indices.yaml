# Generated from src/lifetab/intake/kinds/indices.py by `make generated`.
schema_type: dataframe
description: Indices of regions without deaths.
strict: true
unique: [region, year, sex]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  sex: {dtype: str, isin: [female, male, both, unknown]}
  1q0: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  5q0: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  45q15: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  20q60: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  l60: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e0: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e1: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e5: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e10: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e15: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e20: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e25: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e30: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e35: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e40: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e45: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e50: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e55: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e60: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e65: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e70: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e75: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e80: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  e85: {dtype: float64, nullable: true, greater_than_or_equal_to: 0}
  file: {dtype: str}
  row: {dtype: int64, greater_than_or_equal_to: 0}
