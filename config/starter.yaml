# Paths are relative to this file. docs/settings.md lists every setting.
name: My country
# calendar: solar_hijri      # how years and dates are written
# year_starts: "03-21"       # if the reporting year does not begin on 1 January

# Sex is female, male or unknown. Ages are 0, 1-4, 85+, unknown or single years.
# Add a region column for several regions. A path may be a glob: data/deaths*.csv
inputs:
  deaths: data/deaths.csv
  population: data/population.csv  # mid-year; remove it to derive it from the censuses
  # An outside 5q0, as children's deaths are the worst registered. The downloads of UN IGME
  # (childmortality.org) and of World Population Prospects are read as they come. Leave it
  # empty if every death is registered.
  child_mortality: data/child_mortality.csv
  # census: data/census.csv        # two censuses allow unregistered deaths to be measured
  # births: data/births.csv
  # benchmarks: data/benchmarks.csv  # others' estimates, to compare with

# regions:
#   total: My country        # also publish the sum of the regions

# completeness:
#   method: complete                   # if every death is registered
#   given: {female: 0.84, male: 0.89}  # or the share of deaths registered, if you know it

# forecast:
#   target_year: 2030
#   exclude_years: [2020, 2021]
