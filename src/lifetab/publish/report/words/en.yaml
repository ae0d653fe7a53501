# The report in English. A new language is a copy of this file, translated: see docs/report.md.
writing:
  direction: ltr
  digits: "0123456789"
  decimal: "."
  thousands: ","
  comma: ", "
  separator: " · "
  percent: "{number}%"
  range: "{first}–{last}"
  and_over: "{age}+"
  date: "{day} {month} {year}"
  gregorian_months: [January, February, March, April, May, June, July, August, September, October, November, December]
  solar_hijri_months: [Farvardin, Ordibehesht, Khordad, Tir, Mordad, Shahrivar, Mehr, Aban, Azar, Dey, Bahman, Esfand]
ui:
  title: Life tables
  title_without_tables: Mortality statistics
  simulated: Simulated data. These figures describe no real population.
  simulated_short: simulated data
  released: Released
  logo: The publisher's logo
  contact: Contact
  skip: Skip to the results
  contents: Contents
  points: Key points
  results: Results
  annex: Technical annex
  annex_note: How the tables were made, and the evidence behind them. It is written for demographers and actuaries.
  e0: Life expectancy at birth
  e0_note: Life expectancy is the average length of life if the death rates of the period never changed. The interval is the range in which the true figure probably lies.
  e65: At age 65
  e65_title: Life expectancy at 65
  years: years
  in_years: Years
  interval: Interval
  interval_of: "{level}% interval"
  interval_of_ex: "{level}% interval of ex"
  to: to
  change: Change in a year
  caveats: Before you use these figures
  effects_note: After any that rule a table out, they are ranked by how far each may move life expectancy at birth, in the table where that is most. Warnings about one cause share a figure, so do not add them up.
  some_regions: in some regions
  effect: about {years} years
  see_warnings: The details are in the annex.
  all_warnings: All {count} warnings are in the annex, with their details.
  warnings: Warnings in full
  notes: Everything that was adjusted
  more: more like these
  row: row
  chooser: Choose a view
  bookmark: The address keeps your choice, so you can bookmark it or send it on.
  lost: The address asks for a view that this report does not have. Another is shown, so check the choices above.
  showing: Now showing {view}
  chart_of: "Chart: {title}. A table of its figures follows."
  map_of: "Map: {title}. A table of its figures follows."
  show_figures: Show the figures
  drawn: The same, drawn
  dash_note: A dash marks a figure that is withheld, as it could reveal a small count of deaths.
  trend: Life expectancy through time
  observed: Observed
  forecast: Forecast
  forecast_from: Forecast from {year}
  forecast_over: "Shaded: {years} both observed and forecast"
  overlap_note: The forecast's trend is fitted up to {year}, and not to {years}. For those years the dots show what happened, and the dashes what the earlier trend would have given.
  fading_note: The data end in an exceptional year. After it, the forecast takes the excess deaths to fade.
  may_be_of_region: The warning does not name every region, so it may be of this one.
  pooled_note: Each observed point pools {span} years, and is drawn at the last of them.
  regions: The regions compared
  ranked: Life expectancy at birth, from the highest to the lowest
  ranks_note: Where two regions' intervals overlap, their order is uncertain.
  map_numbers: Years. The numbers on the map are the ranks in the table below.
  no_figure: No figure
  curves: Mortality by age
  rates: Death rate
  rates_unit: Deaths a year for each person, on a logarithmic scale
  survivors: Survivors to each age
  dying: Deaths at each year of age
  of_radix: Of 100,000 born
  from_model: Supplied by a model
  table: The life table
  abridged_only: Single ages for this year are in the CSV files.
  scroll_note: Scroll the table sideways for the other columns.
  modelled_note: A model supplied the rates of all or part of this age group.
  key: Key to the columns
  grade: How far to trust this table
  grade_is: Grade
  grade_note: Grades run from A (measured) to D (mostly assumed).
  no_grade: A forecast has no grade. All its rates are a model's.
  margins: The parts of the interval, in years
  margins_note: Each part is given as half its own width. The parts add in squares.
  level_note: Half the width of this part of the interval, in years. The rest is doubt about the future.
  benchmarks: Others' estimates beside ours
  benchmarks_note: Theirs are estimates too.
  outside_count: "Figures of theirs that lie outside our interval: {outside} of {count}."
  outside: outside our interval
  variants: Variants of the forecast
  variants_note: Each variant is one whole future, in which life expectancy follows the high or the low limit of its trend. The variants leave out the doubts about today's level, so they may lie well inside the forecast's interval.
  central: Central forecast
  low_variant: Low variant
  high_variant: High variant
  both_variants: Low and high variants
  cohorts: Cohorts and annuities
  cohorts_note: A period figure holds one year's death rates fixed. A cohort figure follows the same people through the forecast years, so it is the one to use for pensions.
  years_left: Years of life left at the start of {year}
  annuity_at: Life annuity of 1 a year, at {interest} interest
  annuities_note: The intervals are those of the cohort figures. An annuity's figure is its present value, if it is paid at the start of each year.
  born_in: Cohort life expectancy by year of birth
  excess: Excess deaths
  excess_note: What the exceptional years cost, against the forecast from the ordinary years before them. The deaths include the correction for those not registered.
  excess_counts: Deaths above those expected
  excess_years: Life expectancy at birth that was lost, in years
  downloads: Downloads
  downloads_note: These files are published in the same folder as this report.
  other_files: All the other files
  data: The population and its deaths
  pyramid: Population by age and sex
  pyramid_unit: Per cent of the population
  pyramid_gaps: "The pyramid leaves out the ages whose people could reveal a withheld count of deaths: {ages}. Its percentages are of the other ages."
  no_pyramid: The population is not shown, as it could reveal a withheld count of deaths.
  registered_and_corrected: Registered and corrected deaths
  deaths_a_year: Deaths in each year
  added: Added by the correction
  some_withheld: Short of the withheld counts
  corrected_note: The corrected deaths are the published ones divided by that year's completeness.
  withheld_note: "Withheld counts are left out of both, so the marked years had more deaths than are shown. Counts withheld: {count}."
  no_deaths: The deaths of each year are not drawn. Some counts are withheld, and they may hold so many of the deaths that the sum of the rest would mislead.
  deaths_gaps: "A year has no bar if its withheld counts may hold more than a trifling share of its deaths: {years}."
  completeness: Completeness of death registration
  completeness_note: Completeness is the share of deaths that are registered. The estimates from censuses are of adults.
  by_region: This is a sum of regions, each with a correction of its own, and the line shows what those come to. The estimates for the sum as a whole stand beside it as evidence. Choose a region to see what it was given.
  rough_weights: The regions are weighted by their published deaths, without the withheld counts. Where their completeness differs, the figure for the regions together is therefore only rough.
  through_time: Completeness through time
  share_registered: Share of deaths registered
  used: Used, at all ages
  of_regions: The regions together
  two_censuses: From two censuses
  one_census: From one census
  estimates: Every estimate
  estimates_of_sum: The regions' corrections, and estimates for the whole
  applied: used for the tables
  balance: Growth balance
  balance_x: Registered death rate above each age
  balance_y: Entry rate less growth rate
  ages_fitted: Ages fitted
  ages_left: Other ages
  fitted_line: Fitted line
  bridge: From raw to published life expectancy
  bridge_note: Life expectancy at birth after each adjustment in turn, in years
  quality: Quality of the census ages
  quality_note: Whipple's index is 100 without heaping, and Myers' and Bachi's are 0.
  lists: Death lists
  lists_applied: The deaths in the life tables were corrected by the register's share of the chosen total.
  lists_weighed: The chosen total is one piece of the evidence on completeness, and was weighed with the rest.
  lists_not_for_adults: The chosen total corrected no deaths from age 5.
  lists_unused: The chosen total stands by itself. It corrected no deaths in any life table.
  lists_no_total: The lists give no total of deaths that can be relied on, so none is chosen. The warnings say why.
  lists_total_withheld: A total of deaths was estimated, but it is withheld, as it could reveal a small count of people.
  lists_dash_note: A dash marks a figure that is withheld, as it could reveal a small count of people. For the same reason the lists' overlaps are not shown, and a total may be rounded.
  missed_links: Missed links, as a share of the true ones
  false_links: False links, as a share of those made
  duplicates_in: Duplicates in {list}
  link_errors_note: A missed link counts one person twice, and a false link counts two people as one. The shares for duplicates are of the people on that list.
  each_list: The lists
  overlaps: People by the lists that they are on
  totals: Estimates of all deaths
  chosen: chosen
  conformity: Against model life tables
  conformity_note: How each age's death rate differs from that of each model life table, as the logarithm of their ratio.
  best_fits: The models that fit best
  lower_by: Below the model ({limit} or less)
  higher_by: Above it ({limit} or more)
  models: Forecasting models
  models_note: Each model was fitted to the earlier years, and scored on the later ones. The heat maps show where a model misses the deaths that it was fitted to.
  scores: Errors in the test years
  by_age_and_year: Residuals by age and year
  disqualified: Disqualified
  comparisons: Against other tables
  ratio: Our qx over theirs
  present_values: Present values, by our table and by theirs
  revision: Changes since the last release
  causes: The inputs, settings and software that changed
  new_completeness: "The method has changed, although completeness.method is auto in both: it now weighs all the evidence and corrects children apart, where it took Hill's estimate if that was plausible. To keep the earlier figures, set completeness.method to hill_if_plausible."
  new_intervals: "The method of the intervals has changed: they now also cover what is not known about completeness, children, old ages and the choice of method. To keep the earlier limits, set intervals to narrow."
  new_timing: "The method of the person-years has changed: a population on 1 January or 31 December is now averaged over the year, where it was used as mid-year. To keep the earlier figures, set exposure.timing to as_given."
  new_total: "The method for the death lists has changed: their total is now corrected for missed and false links, and its interval allows for the choice of model. To take the links and the model as they stand, set capture.method to single_model."
  new_forecast: "The method of the forecast has changed: its trends now converge to a long-term rate, shocks are kept out of them, and regions add up to their total. To keep the earlier forecast, set forecast.method to straight."
  unmoved: No observed life expectancy has moved.
  observed_moved: Changes in the observed tables
  forecast_moved: Changes in the forecast
  new_tables: New tables
  withdrawn: Withdrawn tables
  by_age: The largest change in life expectancy at birth, by age
  methods: Methods
  made: Made with
  notices: The licences of the charts' software and of the font
  script: The charts and tables need JavaScript.
points:
  level_both: Life expectancy at birth in {region} was {e0} years in {period}.
  level_female: Women's life expectancy at birth in {region} was {e0} years in {period}.
  level_male: Men's life expectancy at birth in {region} was {e0} years in {period}.
  interval: The {level}% interval is {lower} to {upper}.
  provisional: The figure is provisional.
  modelled: The figure comes from a model, and not from counted deaths.
  borrowed: Its pattern by age is borrowed from a larger population.
  rose: That is {change} years higher than in {period}.
  fell: That is {change} years lower than in {period}.
  unchanged: That is the same as in {period}.
  beyond_chance: The change is more than chance would explain.
  or_registration: A change in how many deaths are registered could account for some of it.
  within_chance: A change of this size could be due to chance.
  chance_unknown: The published figures cannot tell whether that is more than chance.
  women_longer: "Women's life expectancy was {gap} years above men's: {women} against {men}."
  men_longer: "Men's life expectancy was {gap} years above women's: {men} against {women}. That is rarely true, so treat it with care."
  sexes_equal: Women and men had the same life expectancy, {women} years.
  regions: Among the regions it was highest in {highest}, at {most} years, and lowest in {lowest}, at {least}.
  order_uncertain: The regions' intervals overlap, so their order is uncertain.
  and_more: "{names} and {count} more"
  forecast: The forecast for {region} in {period} is {e0} years.
  after_shock: The year {year} was exceptional, and the forecast takes its excess deaths to fade.
  forecast_unfit: "Do not use it before reading this warning: {title}."
  forecasts_unfit: "Some regions, which may include this one, have a warning: {title}."
  revised: Earlier figures have been revised since release {release}, by at most {years} years at birth.
  grade: The grade of quality is {grade}, on a scale from A (measured) to D (mostly assumed).
  caveat: "The main caveat: {title}."
  a_caveat: "One of several caveats: {title}."
  caveat_effect: In the table where that matters most ({table}), {measure} is about {years} years.
  no_caveat: None of the checks on the data and the tables raised a warning.
key:
  mx: "The death rate: deaths in a year for each person of this age."
  qx: The chance that someone who reaches this age group dies in it.
  ax: The years lived in the group, on average, by those who die in it.
  lx: How many of 100,000 born are alive at the start of the group.
  dx: How many of the 100,000 die in the group.
  Lx: The years that they all live within the group.
  Tx: The years that they all have left from the start of the group.
  ex: "Life expectancy: the years left, on average, at the start of the group."
main_files:
  life_tables.xlsx: The life tables as an Excel workbook
  life_tables.csv: Every observed life table
  forecast_life_tables.csv: The forecast life tables
  indicators.csv: Life expectancy and other summary measures
  annuities.csv: Cohort life expectancy, annuities and assurances
  deaths.csv: Registered deaths by age group
files:
  cohort_tables.csv: Life tables by year of birth
  forecast_variants.csv: The forecast's low and high variants
  generational_rates.csv: Chances of dying by age and future year
  commutation.csv: Commutation columns
  excess_deaths.csv: Excess deaths
  survivorship.csv: Survivorship ratios, for population projections
  decomposition.csv: What each age adds to a gap or a change in life expectancy
  quality.csv: Each table's grade, and its reasons
  benchmarks.csv: Others' estimates beside ours
  findings.csv: Every warning and adjustment
  completeness.csv: Every estimate of completeness
  completeness_by_year.csv: The completeness used in each year
  bridge.csv: The steps from raw to published life expectancy
  age_quality.csv: Indices of the quality of census ages
  conversions.csv: Life tables by other conversions of rates to chances
  capture_lists.csv: The size and completeness of each death list
  capture_link_errors.csv: The shares of missed and false links between the lists
  capture_overlaps.csv: The overlaps of the death lists
  capture_estimates.csv: Estimates of all deaths from the lists
  conformity.csv: Fits to the families of model life tables
  conformity_systems.csv: Fits to the systems of model life tables
  conformity_residuals.csv: The residuals of those fits, by age
  model_scores.csv: The forecasting models, ranked
  model_fits.csv: How each forecasting model fitted
  pension_model_scores.csv: The models' errors at pension ages
  comparisons.csv: The forecast against other tables
  present_values.csv: Present values by our table and by others
  life_tables.parquet: The observed life tables, for databases
  forecast_life_tables.parquet: The forecast life tables, for databases
  cohort_tables.parquet: The life tables by year of birth, for databases
  forecast_variants.parquet: The forecast's variants, for databases
  life_tables.sdmx.csv: The life tables as SDMX-CSV
  life_tables.sdmx.xml: The structure definition of that SDMX-CSV file
  datapackage.json: The description of the CSV files, for programs
  hmd: Text files laid out as the Human Mortality Database's
  xtbml: XTbML files, for actuaries' software
kinds_of_file:
  csv: A table, as CSV
  parquet: A table, as Parquet, for databases
  xlsx: An Excel workbook
  xml: An XML file, for programs
  json: A JSON file, for programs
  other: Another file
columns:
  region: Region
  sex: Sex
  year: Year
  kind: Ages
  age: Age
  doubt: Source of doubt
  margin_e0: At birth
  margin_e65: At 65
  source: Source
  measure: Measure
  theirs: Theirs
  ours: Ours
  outside: Remark
  step: Step
  e0: Life expectancy
  e0_before: Before
  e0_change: Change
  e65_change: Change at 65
  date: Census
  whipple: Whipple
  myers: Myers
  bachi: Bachi
  un_index: UN age-sex
  list: List
  lists: Lists
  share: Share
  limits: Limits
  measured_by: Measured by
  size: People
  completeness: Completeness
  rank: Rank
  model: Model
  rank_sum: Sum of ranks
  mape: MAPE
  rmse: RMSE
  rmse_log_mx: Error of ln m
  mae_e0: Error of e0
  table: Table
  annuity: Annuity
  annuity_table: By theirs
  assurance: Assurance
  assurance_table: By theirs
  name: What
  before: Before
  after: After
  status: Status
  method: Method
  period: Period
  cohort: Cohort
  born: Born in
  from_age: At age
  years_left: Years left
  expected_deaths: Expected
  excess_deaths: Excess
  excess_share: Above expected
  e0_expected: Expected
  e0_lost: Lost
  percent: Per cent
  registered: Registered
  corrected: Corrected
  withheld: Counts withheld
  estimate: Estimate
  adults: From age 5
  children: Under age 5
  on_lists: Only on lists
  total: Deaths
  families: Families
  residual: Residual
labels:
  female: Women
  male: Men
  both: Both sexes
  abridged: Five-year groups
  complete: Single years
  final: final
  provisional: provisional
  forecast: forecast
  modelled: modelled
  borrowed: borrowed pattern
  raw: Registered deaths of known age
  year_length: Weeks brought to a whole year
  unknown: Unknown ages and sexes spread
  completeness: Unregistered deaths added
  coverage: Population corrected
  children: Child mortality
  old_ages: Old-age rates raised
  single_ages: Single ages, smoothing and old age
  ex_margin_sampling: Chance
  ex_margin_completeness: Completeness of registration
  ex_margin_children: Child mortality
  ex_margin_old_ages: Old ages
  ex_margin_method: Choice of method
  ex_margin_level: The level that the forecast starts from
  weighed: All evidence, weighed
  complete_register: Complete register
  ggb: Growth balance
  seg: Extinct generations
  seg_delta: Extinct generations, delta
  ggb_seg: GGB-SEG
  brass: Brass
  preston_coale: Preston-Coale
  adair_lopez: Adair-Lopez
  capture_recapture: Capture-recapture
  given: Given
  national: National
  none: No correction
  west: West
  north: North
  east: East
  south: South
  latin_american: Latin American
  chilean: Chilean
  south_asian: South Asian
  far_eastern: Far Eastern
  general: General
  modified_logit: Modified logit
  modified_logit_alternative: Modified logit, alternative
  ledermann: Ledermann
  united_nations: United Nations
  log_quad: Log-quadratic
  random_walk: Random walk
  lee_carter: Lee-Carter
  lee_carter_poisson: Poisson Lee-Carter
  li_lee: Li-Lee
  hyndman_ullah: Hyndman-Ullah
  renshaw_haberman: Renshaw-Haberman
  apc: Age-period-cohort
  cbd: CBD
  m7: M7
  plat: Plat
  maxent4: Maximum entropy, 4
  maxent5: Maximum entropy, 5
  maxent6: Maximum entropy, 6
  ensemble: Ensemble
  petersen: Petersen
  chapman: Chapman
  loglinear: Log-linear
  sample_coverage: Chao's sample coverage
  by_clerk: A clerk
  by_ids: National ids
  by_model: The model
  by_third_list: A third list
  e0: Life expectancy at birth
  e65: Life expectancy at 65
  1q0: Chance of dying before 1
  5q0: Chance of dying before 5
  45q15: Chance of dying from 15 to 60
  auto: automatic
  uniform: uniform deaths
  greville: Greville
  greville_slope: Greville, with the table's own slope
  reed_merrell: Reed-Merrell
  constant_force: constant force
  standard: a standard table
  mortpak: MORTPAK
  andreev_kingkade: Andreev-Kingkade
  coale_demeny: Coale-Demeny
  coale_demeny_m0: Coale-Demeny, from the death rate
reasons:
  declared_complete: The register was declared complete.
  found_complete: The evidence finds the register complete.
  measured: Unregistered deaths were measured by censuses or death lists.
  given: Unregistered deaths were added as the settings state.
  carried: Unregistered deaths were measured only in other years.
  inferred: Unregistered deaths were mostly inferred from other populations.
  uncorrected: Deaths may be missing from the register, and none were added.
  children_outside: Child mortality is an outside estimate.
  children_assumed: The share of children's deaths registered was assumed.
  old_ages_doubtful: Death rates at old ages are suspiciously low.
  old_ages_adjusted: Death rates from age 65 were raised to a model's.
  old_ages_modelled: A model supplied ages below 85.
  borrowed: Deaths are so few that the age pattern is a larger population's.
  modelled: The whole table is a model's, matched to one or two indices.
effects:
  completeness: the margin for unregistered deaths
  children: the margin for children's deaths
  old_ages: the margin for old ages
  sampling: the margin for chance
  girls: the gain if girls under five died as much less than boys as is usual
  step: the change from the year before
  benchmark: the gap to another's estimate
  not_measured: effect not measured
warnings:
  other: Something needs attention
  unknown_age_share: Many deaths have no age
  unknown_age_change: The share of deaths with no age jumps
  heaping: Ages are heaped on round numbers
  census_heaping: Census ages are heaped on round numbers
  sex_ratio: A sex ratio is odd
  yearly_jump: Counts jump from one year to the next
  partial_year: A year may be incomplete
  population_date: The population is not known at both ends of a year
  out_of_scale: A year or region is out of scale
  revision_removes: A revision removes most of a year
  added_twice: Some counts may be added twice
  nothing_to_add_to: A year has only its late registrations
  missing_deaths: Deaths are missing for a region, year or sex
  missing_births: Births are missing for a region, year or sex
  missing_census: A census is missing for a region or sex
  censuses_disagree: The censuses do not fit each other
  regions_exchanged: Two regions seem to be swapped in one year
  file_passed_over: A like-named file was not read
  year_in_name: A file is named after another year than it holds
  stale_copy: An old copy may have replaced the current file
  repeated_counts: The same counts are given twice
  odd_count: A count may have a lost or extra digit
  sexes_exchanged: The sexes seem to be swapped in one year
  infant_deaths: Infant figures are out of line with births
  probably_open: A closed last age group was read as open
  no_open_group: Rates at the oldest ages are extrapolated
  old_ages_implausible: The very old live longer than in any known population
  low_open_age: The older population is modelled
  far_from_census: The population is carried far from a census
  not_corrected: Unregistered deaths were not corrected for
  sexes_reversed_at_65: In some tables men outlive women at 65. That is rarely true, so treat the old ages with care.
  sexes_reversed_at_80: In some tables men outlive women at 80. That is rarely true, so treat the old ages with care.
  sexes_reversed_in_infancy: In some tables infant mortality is higher for girls than for boys. That is rarely true, so treat infant mortality with care.
  more_very_old_men: More men than women are counted at the oldest ages
  old_age_expectancy_drifts: Life expectancy at old ages drifts implausibly
  jump_made_by_method: Life expectancy takes a step that only the method made
  benchmark_outside: Others' estimates lie outside our interval
  old_ages_too_low: Death rates at old ages are suspiciously low
  registration_fell: Registration fell suddenly
  mortality_below_record: Adult mortality is below any nation's
  declared_complete_contradicted: The evidence is against complete registration
  no_child_deaths: No child's death is registered
  fit_not_converged: A fit did not converge
  child_mortality_missing: Child mortality rests on an assumption
  completeness_inferred: Completeness is inferred, not measured
  completeness_evidence_disagrees: The evidence on completeness disagrees
  completeness_carried: Completeness is not measured for every year
  completeness_above_one: An estimate of completeness is above 1
  completeness_below_half: An estimate of completeness is below one half
  completeness_poor_line: An estimate of completeness fits poorly
  completeness_methods_disagree: The completeness methods disagree
  completeness_census_coverage: The censuses differ much in coverage
  completeness_internal_migration: Migration distorts a region's completeness
  national_completeness: Some regions take the national completeness
  region_below_national: Some regions' life expectancy may be much too high
  counted_twice: A region's deaths are counted twice
  boundaries_changed: Regions seem to have split or merged
  unknown_region_spread: Many counts have no region
  region_missing_from_census: A census lacks a region
  rate_floor: Deaths were raised to a floor
  weighted_by_deaths: Completeness follows the number of deaths
  infants_modelled: Infant mortality is modelled
  child_mortality_carried: Child mortality is not estimated for every year
  pattern_borrowed: Small populations borrow their age pattern
  modelled_tables: Some tables are modelled, not observed
  unlike_any_model: A death rate is unlike any known pattern
  sexes_swapped: Women die faster than men
  family_changed: The age pattern changes abruptly
  shock_in_fit: The forecast is fitted through exceptional years
  shock_left_out: The data end in exceptional years, whose excess is taken to fade
  forecast_runs_away: Life expectancy is forecast to pass all experience
  rates_fall_with_age: Forecast rates fall with age
  long_term_rate_unused: The published model does not follow the long-term rate that was set
  intervals_replaced: The model's own intervals could not be used
  old_age_rates_rise: Old-age death rates are forecast to rise
  sexes_cross: Men are forecast to outlive women
  far_forecast: The forecast reaches far beyond the data
  forecast_replaced: The model asked for could not be used
  no_exposure: Nobody was at risk at some ages
  sdmx_areas: The SDMX codes and the regions do not match
  span_too_long: There are too few years to pool
  decision_unused: A decision on a link names no record
  linkage_weak: The lists tell people apart poorly
  cohort_out_of_reach: A cohort lies beyond the data and the forecast
  comparison_too_short: A table for comparison ends too early
  list_column_unused: A list's column is not used
  list_without_names: A list has no names
  unlinkable_records: Some records cannot be linked
  ids_of_their_own: A list has numbers of its own
  ids_disagree: The lists' ids often disagree
  lists_differ_in_scope: The lists do not cover the same deaths
  lists_too_narrow: The lists share too few ages or one sex
  linkage_too_weak: The links are too weak to give a total
  counts_withheld: Small counts are withheld
  counts_guessable: Withheld counts can be guessed
  small_counts_replaced: Small counts were replaced by estimates
  overlaps_withheld: The lists' overlaps are withheld
  capture_poor_fit: The model of the lists fits poorly
  capture_imprecise: The total of deaths is imprecise
  unknown_sex_left_out: Deaths of unknown sex are left out
  deaths_unplaced: Some deaths could not be given a year or a region
  given_unused: The completeness given is not used
  impossible_table: A table is impossible
  e0_beyond_record: Life expectancy is beyond any known population's
  forecast_collapses: Life expectancy is forecast to collapse
  cut_short: A file seems to be cut short
  tables_withdrawn: Published tables are withdrawn
  publication_damaged: The last publication was damaged
  setting_unmatched: A setting names something that is not there
  setting_idle: A setting has no effect
  capture_two_lists: Two lists cannot show whether they are independent
  capture_model_spread: The total of deaths depends on the model
  capture_not_estimable: The deaths on no list cannot be estimated
  linkage_uncertain: The links between the lists are uncertain
  repeated_records: Some deaths are in the records twice
  shared_id: Different people have the same national id
  stray_year: A year has only a few stray records
  future_date: Some deaths are dated in the future
  year_against_date: Some deaths count under another year than that of their date
  odd_ages: The ages of the records may be codes
  total_among_records: A row of totals stood among the records
  deaths_unplaced: Deaths with no year or region were shared out
  impossible_age: Some dates give an impossible age
methods:
  unknown_age_spread: Counts of unknown age were spread over the known ages in proportion.
  ages_smoothed: Counts by single age were smoothed to remove heaping, keeping their totals.
  exposure_derived: The mid-year population was derived from the censuses along birth cohorts.
  deaths_interpolated: To estimate completeness, deaths were interpolated for the years that have none.
  rate_floor: No year's death rates were allowed below the base year's, less 5 per 100,000 a year.
  weighted_by_deaths: Each year's completeness was scaled by its share of the deaths.
  linked: The death lists were linked by a probabilistic model, trained without labels.
  capture: The deaths on no list were estimated by the log-linear model {capture_model}.
  capture_corrected: The overlaps were corrected for any missed and false links, and the interval allows for the choice of model.
  by_none: Some or all deaths were not corrected for under-registration.
  by_given: Deaths were divided by a completeness that was given, not estimated here.
  by_weighed: Completeness of registration was estimated by weighing the evidence at hand, each piece by how sure it is, from among growth balance, extinct generations, Adair and Lopez's regression and the death lists. Deaths were divided by it, unless too few seemed to be missed.
  by_evidence_complete: Where the evidence, weighed together, found the register complete, deaths were left as registered.
  by_declaration: The register was declared complete, and deaths were left as registered.
  children_apart: Deaths under age 5 have a correction of their own. It comes from an outside estimate or the death lists where there are any. Otherwise children's deaths are assumed to be registered less completely than adults', and alike for girls and boys.
  by_ggb: Deaths and censuses were corrected by Hill's generalized growth balance.
  by_national: Regions with no plausible estimate of their own took the national one.
  by_complete: Where the growth balance gave about 1, registration was taken as complete.
  by_seg: Deaths were corrected by a method of synthetic extinct generations.
  by_brass: Deaths were corrected by Brass's growth balance, which assumes a stable population.
  by_preston_coale: Deaths were corrected by Preston and Coale's method, which assumes a stable population.
  by_adair_lopez: Deaths were corrected by Adair and Lopez's regression on crude indicators.
  by_capture_recapture: Deaths were divided by the register's completeness, from capture-recapture.
  other_correction: Deaths were corrected for under-registration by the method {method}.
  deaths_ungrouped: Grouped deaths were split into single ages by the penalised composite link model.
  q0_from_births: Infant mortality was taken directly from infant deaths and births.
  child_mortality_replaced: Outside estimates replaced the registered child mortality.
  pattern_borrowed: Tables with few deaths borrow their age pattern from a larger population, by TOPALS.
  modelled_tables: Regions with only indices have tables from the system {system}.
  p_spline: Rates from age 1 were smoothed by P-splines.
  moving_average: Rates were smoothed by a moving average.
  ages_joined: Because the oldest ages are misreported, they were joined into one group and then modelled.
  kannisto: The rates of the oldest ages follow Kannisto's law, fitted from age 80.
  gompertz: The rates of the oldest ages follow Gompertz's law, fitted from age 80.
  conversion: "Rates were turned into probabilities of dying (conversion: {conversion}; infant rule: {infant}). Totals come from summed counts."
  intervals: The {level}% intervals join five parts in squares, which are chance, completeness of registration, child mortality, old ages and the choice of method. A forecast's interval also carries the doubt about the level that it starts from.
  narrow_intervals: The {level}% intervals cover only chance and the applied completeness's own limits, as one ratio at all ages. They leave out the doubts about children, old ages and the choice of method, and so understate the error.
  old_ages_modelled: Where the deaths close at an early age, a model supplied the rates within the open group.
  old_ages_judged: The rates from age 65 were compared with those that go with the population's own at ages 60 to 69 in well-counted populations.
  old_ages_adjusted: The rates from age 65 were raised, where they were lower, to those that go with the population's own at ages 60 to 69.
  grades: Each table is graded from A to D by how much of it was measured and how much assumed. The ages whose rates a model supplied are marked.
  conformity: Each table was compared with the model life tables by Brass's logit.
  selection: '{candidates} models were fitted on the earlier years, scored on the later by seven measures, and ranked by the sum of their ranks.'
  selection_of_one: One model was fitted on the earlier years, and scored on the later by seven measures.
  ensemble: The forecast is an ensemble of a smooth trend, Li-Lee or Lee-Carter, age-period-cohort and CBD models. Its intervals come from simulated paths.
  usual_long_term_rate: Its trends converge to the gain in life expectancy that has been usual at each level since 1960. That is an assumption, and it decides the figures of the distant years.
  given_long_term_rate: Its trends converge to the long-term rate of improvement that the publisher has set. That is an assumption, and it decides the figures of the distant years.
  shocks: 'The years {shock_years} are not fitted in full, in one region or more. If the data end in such a year, its excess deaths are taken to fade.'
  one_shock: The year {shock_years} is not fitted in full, in one region or more. If the data end in that year, its excess deaths are taken to fade.
  named_model: The forecast is by {models}. Its intervals come from simulated paths.
