# Iran's registered deaths and births (UN Demographic Yearbook) and censuses (Statistical
# Centre of Iran). The files are not part of lifetab: point these paths at your copies.
name: Iran
year_starts: "03-21"
inputs:
  deaths: ../../shared/data/iran/deaths.csv
  census: ../../shared/data/iran/census.csv
  births: ../../shared/data/iran/births.csv
forecast:
  fit_years: [2011, 2021]  # six years to fit and three to score, as in Payandeh and Aalabeyki
  exclude_years: [2020, 2021]  # COVID-19
  target_year: 2025
