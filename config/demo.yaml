# A simulated country. Its true completeness and e0 are in data/simulated_truth.csv.
name: Simulated country
simulated: true
inputs:
  deaths: data/simulated_deaths.csv
  census: data/simulated_census.csv
  births: data/simulated_births.csv
  child_mortality: data/simulated_child_mortality.csv
  death_lists:  # of invented people
    hospital: data/simulated_list_hospital.csv
    cemetery: data/simulated_list_cemetery.csv
    registry: data/simulated_list_registry.csv
completeness:
  register: registry
regions:
  total: Simulated country
