schema_type: dataframe
description: Each table's grade of quality, from A (measured) to D (mostly assumed), with the reasons as codes and as sentences, and the age from which a model supplied its rates.
strict: true
unique: [region, sex, year, span]
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  span: {dtype: int64, greater_than_or_equal_to: 1}
  grade: {dtype: str, isin: [A, B, C, D]}
  modelled_from: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  reasons: {dtype: str}
  explanation: {dtype: str}
