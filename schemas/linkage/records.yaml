schema_type: dataframe
description: The fields of persons that are compared, once for each yearly window that a record is in. Passed between the stage's jobs.
strict: true
columns:
  window: {dtype: int64, greater_than_or_equal_to: 0}
  unique_id: {dtype: int64, greater_than_or_equal_to: 0}
  given: {dtype: str, nullable: true}
  family: {dtype: str, nullable: true}
  father: {dtype: str, nullable: true}
  stem: {dtype: str, nullable: true}
  given_common: {dtype: bool}
  national_id: {dtype: str, nullable: true}
  id_valid: {dtype: bool}
  sex: {dtype: str, nullable: true}
  birth: {dtype: str, nullable: true}
  birth_year: {dtype: Int64, nullable: true}
  age: {dtype: Int64, nullable: true}
  died: {dtype: Int64, nullable: true}
  week: {dtype: Int64, nullable: true}
  region: {dtype: str, nullable: true}
