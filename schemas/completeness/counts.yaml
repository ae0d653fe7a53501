schema_type: dataframe
description: Deaths and person-years after correction, the deaths registered, and the fewest and the most deaths that each doubt allows. deaths_lower and deaths_upper are for completeness, and the others for the children's factor and the choice of method.
strict: true
unique: [region, year, sex, age]
columns:
  region: {dtype: str}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  sex: {dtype: str, isin: [female, male, both]}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  deaths: {dtype: float64, greater_than_or_equal_to: 0}
  exposure: {dtype: float64, greater_than_or_equal_to: 0}
  registered: {dtype: float64, greater_than_or_equal_to: 0}
  deaths_lower: {dtype: float64, greater_than_or_equal_to: 0}
  deaths_upper: {dtype: float64, greater_than_or_equal_to: 0}
  children_lower: {dtype: float64, greater_than_or_equal_to: 0}
  children_upper: {dtype: float64, greater_than_or_equal_to: 0}
  method_lower: {dtype: float64, greater_than_or_equal_to: 0}
  method_upper: {dtype: float64, greater_than_or_equal_to: 0}
