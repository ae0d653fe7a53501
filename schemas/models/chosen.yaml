schema_type: dataframe
description: The model whose forecast is published. A population with no sound model has no row.
strict: true
unique: [region, sex]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  model: {dtype: str}
