schema_type: dataframe
description: Records of persons, in order of list, file and record id. birth_day is YYYYMMDD and death_day a day number, null unless exact.
strict: true
metadata: {may_be_empty: true}
columns:
  list: {dtype: str}
  number: {dtype: int64, greater_than_or_equal_to: 1, less_than_or_equal_to: 6}
  record_id: {dtype: str, nullable: true}
  national_id: {dtype: str, nullable: true}
  given_name: {dtype: str, nullable: true}
  family_name: {dtype: str, nullable: true}
  father_name: {dtype: str, nullable: true}
  full_name: {dtype: str, nullable: true}
  birth_date: {dtype: str, nullable: true}
  death_date: {dtype: str, nullable: true}
  region: {dtype: str, nullable: true}
  sex: {dtype: str, nullable: true}
  age: {dtype: Int64, nullable: true}
  year: {dtype: Int64, nullable: true}
  month: {dtype: Int64, nullable: true}
  birth_year: {dtype: Int64, nullable: true}
  birth_day: {dtype: Int64, nullable: true}
  death_day: {dtype: Int64, nullable: true}
  further_1: {dtype: str, nullable: true}
  further_2: {dtype: str, nullable: true}
  further_3: {dtype: str, nullable: true}
  further_4: {dtype: str, nullable: true}
  further_5: {dtype: str, nullable: true}
  further_6: {dtype: str, nullable: true}
