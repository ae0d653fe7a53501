schema_type: dataframe
description: Observed life tables. The year is the last of the span. The margins are the parts of the interval of ex, each half its own width. modelled marks the ages whose rates a model or a law supplied.
strict: true
unique: [region, sex, year, span, kind, age]
columns:
  region: {dtype: str}
  sex: {dtype: str, isin: [female, male, both]}
  year: {dtype: int64, greater_than_or_equal_to: 1250, less_than_or_equal_to: 2500}
  span: {dtype: int64, greater_than_or_equal_to: 1}
  kind: {dtype: str, isin: [abridged, complete]}
  age: {dtype: int64, greater_than_or_equal_to: 0, less_than_or_equal_to: 110}
  width: {dtype: Int64, nullable: true, greater_than_or_equal_to: 1}
  mx: {dtype: float64, decimals: 6, greater_than_or_equal_to: 0}
  qx: {dtype: float64, decimals: 6, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  ax: {dtype: float64, decimals: 2, greater_than_or_equal_to: 0}
  lx: {dtype: float64, decimals: 0, greater_than_or_equal_to: 0, less_than_or_equal_to: 100000}
  dx: {dtype: float64, decimals: 0, greater_than_or_equal_to: 0}
  Lx: {dtype: float64, decimals: 0, greater_than_or_equal_to: 0}
  Tx: {dtype: float64, decimals: 0, greater_than_or_equal_to: 0}
  ex: {dtype: float64, decimals: 2, greater_than: 0, less_than_or_equal_to: 130}
  ex_lower: {dtype: float64, decimals: 2, nullable: true, greater_than_or_equal_to: 0}
  ex_upper: {dtype: float64, decimals: 2, nullable: true, greater_than_or_equal_to: 0}
  qx_lower: {dtype: float64, decimals: 6, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  qx_upper: {dtype: float64, decimals: 6, nullable: true, greater_than_or_equal_to: 0, less_than_or_equal_to: 1}
  ex_margin_sampling: {dtype: float64, decimals: 2, nullable: true, greater_than_or_equal_to: 0}
  ex_margin_completeness: {dtype: float64, decimals: 2, nullable: true, greater_than_or_equal_to: 0}
  basis: {dtype: str, isin: [observed, borrowed, modelled, forecast]}
  ex_margin_children: {dtype: float64, decimals: 2, nullable: true, greater_than_or_equal_to: 0}
  ex_margin_old_ages: {dtype: float64, decimals: 2, nullable: true, greater_than_or_equal_to: 0}
  ex_margin_method: {dtype: float64, decimals: 2, nullable: true, greater_than_or_equal_to: 0}
  modelled: {dtype: bool}
