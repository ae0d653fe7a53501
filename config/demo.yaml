# A simulated country. Its true completeness and e0 are in data/simulated_truth.csv.
name: Simulated country
simulated: true
inputs:
  deaths: data/simulated_deaths.csv
  census: data/simulated_census.csv
  births: data/simulated_births.csv
regions:
  total: Simulated country
