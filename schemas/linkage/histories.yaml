schema_type: dataframe
description: People by capture history (a digit a list) and stratum, at each link threshold; lists holds the lists' names as JSON.
strict: true
columns:
  history: {dtype: str}
  region: {dtype: str, nullable: true}
  year: {dtype: str, nullable: true}
  sex: {dtype: str, nullable: true}
  age: {dtype: str, nullable: true}
  count: {dtype: float64, greater_than_or_equal_to: 0}
  threshold: {dtype: float64, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  used: {dtype: bool}
  lists: {dtype: str}
