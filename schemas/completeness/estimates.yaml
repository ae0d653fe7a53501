schema_type: dataframe
description: The share of deaths that are registered.
strict: true
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  method: {dtype: str}
  completeness: {dtype: float64, greater_than: 0}
  lower: {dtype: float64, nullable: true}
  upper: {dtype: float64, nullable: true}
  applied: {dtype: bool}
