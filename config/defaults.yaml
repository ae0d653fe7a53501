# Every setting with its default. Only `inputs` is required.
# Generated from src/lifetab/settings/model.py by `make generated`.

# The population's name: the report's title, and the region of files that have no region
# column.
name: "Population"

# Mark everything published as simulated.
simulated: false

# Of the report. Choices: `en`, `fa`.
language: "en"

# How years and dates are written, in inputs and outputs alike. Choices: `gregorian`,
# `solar_hijri`.
calendar: "gregorian"

# Gregorian month-day on which a reporting year begins. Solar Hijri years always begin
# at Nowruz.
year_starts: "01-01"

# Each is a path, a glob, a {path: ...} with hints, or a list of these.
inputs:
  # [region,] year, sex, age, deaths.
  deaths: []
  # [region,] year, sex, age, population: mid-year or person-years. Without it, exposure
  # is derived from the censuses.
  population: []
  # [region,] date, sex, age, population.
  census: []
  # [region,] year, sex, births. Carries the population past the last census.
  births: []
  # [region,] year, sex, age, migration: immigrants less emigrants, for the completeness
  # methods.
  migration: []
  # [region,] [year,] [sex,] [age,] completeness [, lower, upper]: as
  # completeness.given, from a file.
  completeness: []
  # [region,] year, sex, and 1q0 or 5q0 or both [, 5q0_lower, 5q0_upper]; or a download
  # from UN IGME or UN WPP. Outside estimates that replace the registered ones.
  child_mortality: []
  # [source,] [region,] year, [sex,] and any of e0, e65, 1q0, 5q0, 45q15; or a download
  # from UN IGME or UN WPP. Others' estimates, to compare with.
  benchmarks: []
  # [region,] year, sex, and one or two of 1q0, 5q0, 45q15, 20q60, l60, e0, e65, ...:
  # for regions without deaths, whose tables are modelled.
  indices: []
  # Your own, for model_tables.system: from `lifetab fit-system`, or a standard (age,
  # lx) for brass.
  model_coefficients: []
  # Tables to compare the forecast with, as {TD88-90: td.csv}: [sex,] age, and qx, lx or
  # mx.
  comparison_tables: {}
  # Two to six lists with a row a person, as {hospital: a.csv, registry: b.csv}. They
  # are numbered in this order.
  death_lists: {}
  # A copy of the review file with decisions in it.
  link_decisions: []
  # Instead of lists: a 0/1 column a list, and count.
  capture_counts: []

# How the regions relate.
regions:
  # Also publish the sum of the regions, under this name. Unset, the regions are
  # independent populations.
  total: null
  # Each region's name as it is published, with its other names and codes, as {Tehran:
  # [Teheran, P08]}; or a file with a header, and a row of names for each region.
  names: {}
  # The header of the column of that file whose names are published. Unset, the first.
  name_column: null
  # Regions that are sums of others, each of which gets tables too, as {South: [Coast,
  # Hills]}; or a file with a header, and a column for each level.
  parts: {}
  # Regions that split, merged or exchanged land, as [{year: 2019, from: North, to:
  # [North, Newland]}].
  changes: []
  # Names or codes that stand for an unknown region, besides the usual words for
  # unknown. Their counts are shared out: within a parent, if `parts` gives them one.
  unknown: []

# Linking the death lists.
linkage:
  # Two records are one person from this probability up.
  threshold: 0.5
  # Pairs between these go to review, and the uncorrected total is shown at each of
  # them.
  other_thresholds: [0.1, 0.9]
  # The check digit of national_id. auto takes Iran's if most ids pass it. Choices:
  # `auto`, `iran`, `none`.
  id_check: "auto"
  # The titles of other columns to compare, such as an address. auto takes those that
  # two lists have, and [] takes none. Choices: `auto`.
  further_columns: "auto"

# Estimating the deaths that no list recorded.
capture:
  # corrected allows for missed and false links and for the choice of model.
  # single_model takes the links and the model as they stand, and its interval is often
  # too narrow. Choices: `corrected`, `single_model`.
  method: "corrected"
  # The log-linear model to use: the best by aic or bic, best_unsaturated (by AIC), or
  # one named as in '[12,13]'.
  choice: "bic"
  # What completeness may vary by, where the counts allow. Choices: `sex`, `age`,
  # `region`, `year`.
  by: ["sex", "age", "region", "year"]
  # Start ages of the bands.
  age_bands: [0, 5, 15, 45, 65, 80]
  # A part whose total has a larger relative standard error is pooled with others.
  precision: 0.05

# Remedies for misreported ages.
exposure:
  # For counts by single age that are heaped on round ages. Choices: `none`,
  # `moving_average`, `sprague`, `beers`, `beers_modified`.
  smoothing: "none"
  # The inputs that it applies to. Choices: `census`, `population`, `deaths`.
  smooth: ["census", "population", "deaths"]
  # Ages in the moving average.
  window: 5
  # Where old ages are exaggerated: join the deaths and the people from this age on, and
  # model the ages above it.
  open_age: null
  # whole_year brings a population on 1 January or 31 December to person-years, and a
  # year of 52 or 53 weeks to its true length. as_given uses both as they stand.
  # Choices: `whole_year`, `as_given`.
  timing: "whole_year"

# Correction for unregistered deaths.
completeness:
  # The estimate to apply. auto takes what is given, and otherwise weighs growth
  # balance, extinct generations, Adair and Lopez's regression and the death lists.
  # complete declares that every death is registered. none corrects nothing, but leaves
  # the doubt in the interval. hill_if_plausible takes Hill's growth balance (ggb) where
  # it is plausible; else the national estimate; else capture-recapture; else nothing.
  # Choices: `auto`, `complete`, `none`, `given`, `hill_if_plausible`, `ggb`, `ggb_seg`,
  # `seg_delta`, `seg`, `brass`, `preston_coale`, `adair_lopez`, `capture_recapture`.
  method: "auto"
  # The factor for ages 0-4 where no outside estimate or given factor covers them. own
  # is lower than the adults', and the same for both sexes. auto is own under `method:
  # auto`, and as_adults under any other. Choices: `auto`, `own`, `as_adults`.
  children: "auto"
  # The share of deaths registered: a number, or nested by any of sex, year, region and
  # age, as in {female: {2011: 0.8, 2016: 0.9}, male: 0.89}.
  given: null
  # First and last five-year group that the census methods use, or a rule to choose
  # them: the straightest line, or the smallest residuals. Choices: `auto`, `auto_rmse`.
  ages: [5, 65]
  # The death list that inputs.deaths comes from. Without inputs.deaths, deaths are
  # tabulated from it.
  register: null
  # The growth-balance line: reduced major axis, ordinary or total least squares.
  # Choices: `rma`, `ols`, `tls`.
  line: "rma"
  # Life expectancy at the censuses' and deaths' common open age (at most 85), for the
  # extinct-generation methods. Unset, it is estimated.
  open_expectancy: null
  # Raise each year's rates to the base year's, less 5 per 100,000 a year, as Payandeh
  # and Aalabeyki do.
  rate_floor: false
  # The floor's base year. Unset, the first.
  floor_year: null
  # Scale each year's factor by its share of the deaths, as Payandeh and Aalabeyki do.
  weight_by_deaths: false

# How the life tables are built.
tables:
  # Numbers of consecutive years to pool: [1, 3] gives yearly and three-year tables.
  spans: [1]
  # Start of the last age group.
  open_age: 100
  # From nmx to nqx. auto works in single ages and sums the abridged table from the
  # complete one, so that both have the same ex. Choices: `auto`, `uniform`, `greville`,
  # `reed_merrell`, `constant_force`, `standard`, `greville_slope`, `mortpak`.
  conversion: "auto"
  # The model life table whose ratio of q to m `conversion: standard` takes, at the same
  # e0. Choices: `west`, `north`, `east`, `south`, `latin_american`, `chilean`,
  # `south_asian`, `far_eastern`, `general`.
  standard: "west"
  # Your own nax for groups of the abridged table, as {male: {0: 0.07, 1: 1.6}}.
  nax: {}
  # The rule for a0. Choices: `andreev_kingkade`, `coale_demeny`, `coale_demeny_m0`.
  infant: "andreev_kingkade"
  # The region of Coale and Demeny's rule. Choices: `west`, `north`, `east`, `south`.
  infant_family: "west"
  # Take q0 from infant deaths and inputs.births, not from the population aged 0.
  q0_from_births: false
  # With q0_from_births, the share of a year's infant deaths that were born the year
  # before. Unset, a0.
  separation: null
  # The law that replaces the rates of the oldest ages. Choices: `kannisto`, `gompertz`.
  old_age: "kannisto"
  # The age from which it does. Unset, the first age from 80 with 100 deaths or fewer,
  # or a rate above 0.6; at most 95.
  old_age_from: null
  # Raise the rates from age 65 to those that go with the population's own at 60-69,
  # where they are lower. For exaggerated ages, or deaths of the old that go
  # unregistered.
  adjust_old_ages: false
  # Smoothing of the single-age rates. Choices: `none`, `p_spline`, `moving_average`.
  graduation: "none"
  # Ages in the moving average; an odd number.
  window: 5
  # A table with fewer registered deaths borrows its age pattern from a larger
  # population. 0 never borrows.
  borrow_below: 500

# Tables for regions that have only indices.
model_tables:
  # The system that turns inputs.indices into tables. Choices: `log_quad`,
  # `modified_logit`, `modified_logit_alternative`, `brass`, `ledermann`,
  # `coale_demeny`, `united_nations`, `west`, `north`, `east`, `south`,
  # `latin_american`, `chilean`, `south_asian`, `far_eastern`, `general`.
  system: "log_quad"

# Comparison with model life tables.
conformity:
  # Ranges of age over which each model life table is fitted.
  ages: [[10, 50], [50, 85]]

# Model selection and the forecast.
forecast:
  # The last year to forecast. Unset, five years past the data.
  target_year: null
  # First and last year that the models see. Unset, all.
  fit_years: null
  # Years to leave out of the fit, besides the shocks that are found.
  exclude_years: []
  # converging bends the ensemble's trends to a long-term rate, keeps shocks out of
  # them, and makes sexes and regions agree. straight does none of it, and repeats
  # earlier releases. Choices: `converging`, `straight`.
  method: "converging"
  # The yearly fall in death rates to which the ensemble converges. A number, as 0.015,
  # holds to age 85 and tapers to 0 at 110; or give it by age, as {60: 0.02, 100:
  # 0.005}. Unset, it is the fall at which e0 gains what is usual at its level.
  long_term_rate: null
  # Years until the long-term rate is reached. Unset, 20 if that rate is given; or else
  # 10 for the gain in e0, and 40 for the differences between ages.
  convergence_years: null
  # What becomes of years that are found to be shocks, such as a pandemic's. Choices:
  # `leave_out`, `fit`.
  shocks: "leave_out"
  # By year, the share of its excess deaths that the trend keeps, as {2021: 0, 2022:
  # 0.5}. A year of weight 1 is an ordinary one.
  shock_weights: {}
  # If the data end in a year that is left out, its excess deaths halve in this many
  # years. With 0 they vanish at once.
  shock_half_life: 1.0
  # The candidates. Unset, all. Choices: `random_walk`, `lee_carter`,
  # `lee_carter_poisson`, `li_lee`, `hyndman_ullah`, `renshaw_haberman`, `apc`, `cbd`,
  # `m7`, `plat`, `maxent4`, `maxent5`, `maxent6`, `ensemble`.
  models: null
  # Share of the years on which candidates are fitted; they are scored on the rest.
  train_share: 0.7
  # Score on this many last years instead.
  test_years: null
  # Origins to score from, where the years allow: the split, and earlier ones. The
  # ranking uses the split.
  origins: 3
  # The forecast to publish: the ensemble, the winner by rank_sum, or a model's name.
  # Choices: `rank_sum`, `random_walk`, `lee_carter`, `lee_carter_poisson`, `li_lee`,
  # `hyndman_ullah`, `renshaw_haberman`, `apc`, `cbd`, `m7`, `plat`, `maxent4`,
  # `maxent5`, `maxent6`, `ensemble`.
  publish: "ensemble"
  # Ages on which candidates are fitted and scored; 100 is the open group. Other ages
  # are published from the ensemble.
  ages: [0, 100]
  # Ages of a second contest, which is reported and decides nothing.
  pension_ages: [55, 89]
  # The last year's rates from which a forecast starts. auto is fitted for the
  # likelihood models and the ensemble, and observed for the rest. Choices: `auto`,
  # `fitted`, `observed`.
  jump_off: "auto"
  # Solve lee_carter's period index again, to give each year's deaths or e0. Choices:
  # `none`, `deaths`, `e0`.
  lee_carter_adjust: "none"
  # Whether renshaw_haberman's cohort effect varies with age.
  cohort_age_term: true
  # Principal components of hyndman_ullah.
  hyndman_ullah_components: 3
  # Leave outlying years out of hyndman_ullah.
  hyndman_ullah_robust: false
  # Simulated futures behind the intervals.
  paths: 1000
  # Years of birth to make cohort tables for. Unset, those aged 65 in the last year of
  # data.
  cohorts: null
  # For annuities and assurances.
  interest_rate: 0.04
  # Several rates, for annuities.csv and commutation.csv. Unset, interest_rate.
  interest_rates: null
  # Ages at which lives are valued.
  valuation_ages: [20, 40, 60, 65, 70, 80]
  # Forecast years at whose start lives are valued. Unset, the first after the data.
  valuation_years: null
  # Regions that get generational rates, commutation columns and the contest at pension
  # ages. Unset, those that are part of no other.
  pension_regions: null

# What is published, and what stops it.
publish:
  # Years whose figures are marked provisional.
  provisional_years: []
  # Counts of people above 0 and below this are not published.
  withhold_below: 5
  # How withheld counts are kept from being worked out. standard keeps every rate, and
  # withholds the counts and limits from which one could be solved. strict replaces them
  # before any table is made, and so also holds against someone who knows the
  # population. earlier only leaves them blank, as releases did before this setting.
  # Choices: `standard`, `strict`, `earlier`.
  protection: "standard"
  # Publish nothing if there is a warning that is not in `accept`.
  fail_on_warnings: false
  # Warnings, by name, that do not stop it.
  accept: []
  # Publish nothing if an e0 already published would move by more years than this. When
  # the years of deaths change, a forecast may also move within its published interval.
  max_revision: null
  # The forecast's own limit, in place of max_revision, whatever the years.
  max_forecast_revision: null
  # Published tables that may vanish, by any of region, year, sex, span and forecast, as
  # [{year: 2019}, {region: Qom, forecast: true}]. Any other stops a run that has a
  # gate.
  withdrawn: []
  # The formats to publish beside the CSV files and datapackage.json, which are always
  # written. [] gives those alone. Choices: `report`, `workbook`, `hmd`, `parquet`,
  # `xtbml`, `sdmx`.
  exports: ["report", "workbook", "hmd", "parquet", "xtbml", "sdmx"]
  # Your dataflow, as AGENCY:ID(version).
  sdmx_dataflow: "LIFETAB:LIFE_TABLES(1.0)"
  # Your own SDMX code for each region, as {Iran: IR, Tehran: IR-23}.
  sdmx_areas: {}
  # The code of the country in XTbML, which for most is its telephone prefix.
  xtbml_nation: 0
  # Begin each CSV file with the mark by which Excel knows UTF-8, so that a double click
  # shows Persian and other scripts rightly. Some other programs stumble on it.
  byte_order_mark: false

# The office's name on the report, and its map.
report:
  # The name of the office that publishes the tables.
  office: null
  # Its logo: a PNG, JPEG or SVG file of at most 500 kB.
  logo: null
  # The day of publication, as YYYY-MM-DD in `calendar`. Unset, the report has no date.
  release_date: null
  # Whom readers may ask. An e-mail or https address in it becomes a link.
  contact: null
  # A GeoJSON file with a feature for each region, from which the map is drawn.
  boundaries: null
  # The property of those features that holds a region's name or code. Unset, `name`.
  boundary_name: null

# The severity of checks on the inputs, by name, as {partial_year: error}.
checks: {}

# Coverage of every interval.
level: 0.95

# full covers sampling, completeness, children, old ages and the choice of method.
# narrow covers only sampling and the applied method's own limits, as one ratio at all
# ages. It understates the error, and is there to repeat earlier releases. Choices:
# `full`, `narrow`.
intervals: "full"

# Seed of every random draw.
seed: 1
