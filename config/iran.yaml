# Iran's registered deaths and births (UN Demographic Yearbook) and censuses (Statistical
# Centre of Iran), with UN IGME's 5q0 and the e0 of World Population Prospects 2024. The files are
# not part of lifetab: point these paths at your copies.
name: Iran
year_starts: "03-21"
inputs:
  deaths: ../../shared/data/iran/deaths.csv
  census: ../../shared/data/iran/census.csv
  births: ../../shared/data/iran/births.csv
  child_mortality: ../../shared/trials/countries/iran/child_mortality.csv
  benchmarks: ../../shared/data/iran/wpp2024_indicators.csv
forecast:
  fit_years: [2011, 2021]  # six years to fit and three to score, as in Payandeh and Aalabeyki
  exclude_years: [2020, 2021]  # COVID-19
  target_year: 2025
