schema_type: dataframe
description: Records that say too little to be linked, by list (as a history) and stratum; alike is how many have one like them on another list.
strict: true
metadata: {may_be_empty: true}
columns:
  history: {dtype: str}
  region: {dtype: str, nullable: true}
  year: {dtype: str, nullable: true}
  sex: {dtype: str, nullable: true}
  age: {dtype: str, nullable: true}
  count: {dtype: float64, greater_than_or_equal_to: 0}
  alike: {dtype: float64, greater_than_or_equal_to: 0}
