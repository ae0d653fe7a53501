schema_type: dataframe
description: "Deaths as registered, in abridged groups: unknowns spread, but nothing smoothed or brought to a whole year. stand_in marks a small count that `publish.protection: strict` replaced."
strict: true
unique: [region, year, sex, age]
columns:
  region: {dtype: str}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  sex: {dtype: str, isin: [female, male, both]}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  deaths: {dtype: float64, greater_than_or_equal_to: 0}
  stand_in: {dtype: bool}
