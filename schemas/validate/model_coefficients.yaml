# Generated from src/lifetab/intake/kinds/model_coefficients.py by `make generated`.
schema_type: dataframe
description: The user's coefficients of a model system.
strict: true
unique: [sex, age]
metadata: {may_be_empty: true}
columns:
  sex: {dtype: str, isin: [female, male, both, unknown]}
  age: {dtype: Int64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 130}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  lx: {dtype: float64, nullable: true}
  lx_standard: {dtype: float64, nullable: true}
  gamma: {dtype: float64, nullable: true}
  theta: {dtype: float64, nullable: true}
  intercept: {dtype: float64, nullable: true}
  1q0: {dtype: float64, nullable: true}
  5q0: {dtype: float64, nullable: true}
  45q15: {dtype: float64, nullable: true}
  20q60: {dtype: float64, nullable: true}
  l60: {dtype: float64, nullable: true}
  e0: {dtype: float64, nullable: true}
  e1: {dtype: float64, nullable: true}
  e5: {dtype: float64, nullable: true}
  e10: {dtype: float64, nullable: true}
  e15: {dtype: float64, nullable: true}
  e20: {dtype: float64, nullable: true}
  e25: {dtype: float64, nullable: true}
  e30: {dtype: float64, nullable: true}
  e35: {dtype: float64, nullable: true}
  e40: {dtype: float64, nullable: true}
  e45: {dtype: float64, nullable: true}
  e50: {dtype: float64, nullable: true}
  e55: {dtype: float64, nullable: true}
  e60: {dtype: float64, nullable: true}
  e65: {dtype: float64, nullable: true}
  e70: {dtype: float64, nullable: true}
  e75: {dtype: float64, nullable: true}
  e80: {dtype: float64, nullable: true}
  e85: {dtype: float64, nullable: true}
