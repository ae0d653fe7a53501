schema_type: dataframe
description: Indices of age quality in each census, before any smoothing. The UN index is of both sexes.
strict: true
unique: [region, date, sex]
metadata: {may_be_empty: true}
columns:
  region: {dtype: str}
  date: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  whipple: {dtype: float64, decimals: 2, nullable: true}
  myers: {dtype: float64, decimals: 2, nullable: true}
  bachi: {dtype: float64, decimals: 2, nullable: true}
  un_index: {dtype: float64, decimals: 2, nullable: true}
