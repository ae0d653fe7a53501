ui:
  title: Life tables
  simulated: Simulated data. These figures describe no real population.
  e0: Life expectancy at birth
  e65: At age 65
  interval: interval
  to: to
  change: Change in a year
  warnings: Before you use these figures
  notes: Everything that was adjusted
  effects_note: Ranked by how far each may move life expectancy at birth, in the table where that is most. Warnings about one cause share a figure, so do not add them up.
  effect: about {} years
  more: more like these
  details: Details
  trend: Life expectancy, observed and forecast
  trend_note: Bands are the intervals. The forecast is dashed.
  table: The life table
  abridged_only: Single ages for this year are in the CSV files.
  curves: Mortality by age
  rates: Death rate (log scale)
  survivors: Survivors of 100,000 born
  dying: Deaths at each year of age
  curves_note: Dashes mark the ages whose rates a model supplied.
  modelled_note: A model supplied the rates of all or part of this age group.
  grade: How far to trust this table
  grade_is: Grade
  grade_note: Grades of quality run from A (measured) to D (mostly assumed).
  no_grade: A forecast has no grade. All its rates are a model's.
  margins_note: The parts of the interval, each as half its own width, in years. They add in squares.
  level_note: Half the width of this part of the interval, in years. The rest is doubt about the future.
  benchmarks: Others' estimates beside ours
  benchmarks_note: Theirs are estimates too. The limits are those of our interval.
  outside: outside our interval
  what_was_used: what was used, and why
  bridge: From raw to published life expectancy
  bridge_note: What each adjustment added or took away, in the last period.
  quality: Quality of the census ages
  by_region: The total is the sum of its regions, each corrected by its own estimate.
  see_regions: Choose a region to see its indices.
  quality_note: Whipple's index is 100 without heaping, and Myers' and Bachi's are 0.
  completeness: Completeness of death registration
  estimates: Every estimate, with its interval
  balance: Growth balance
  balance_x: Registered death rate above each age
  balance_y: Entry rate less growth rate
  lists: Death lists
  overlaps: People by the lists that they are on
  totals: Estimates of all deaths
  conformity: Against model life tables
  conformity_note: Red is a higher death rate than the model's, blue a lower one. Best fits
  models: Forecasting models
  models_note: 'Errors in the test years. The heat maps show where each model misses the deaths that it was fitted to: red is more deaths than fitted.'
  disqualified: Disqualified
  comparisons: Against other tables
  ratio: Our qx over theirs
  regions: Regions ranked
  revision: Changes since release
  new_completeness: "The method has changed, although completeness.method is auto in both: it now weighs all the evidence and corrects children apart, where it took Hill's estimate if that was plausible. To keep the earlier figures, set completeness.method to hill_if_plausible."
  new_intervals: "The method of the intervals has changed: they now also cover what is not known about completeness, children, old ages and the choice of method. To keep the earlier limits, set intervals to narrow."
  new_timing: "The method of the person-years has changed: a population on 1 January or 31 December is now averaged over the year, where it was used as mid-year. To keep the earlier figures, set exposure.timing to as_given."
  new_forecast: "The method of the forecast has changed: its trends now converge to a long-term rate, shocks are kept out of them, and regions add up to their total. To keep the earlier forecast, set forecast.method to straight."
  unmoved: No observed life expectancy has moved.
  forecast_moved: Changes in the forecast
  new_tables: New tables
  withdrawn: Withdrawn tables
  by_age: The largest change in life expectancy at birth, by age
  methods: Methods
  files: The tables are beside this file as a workbook, CSV, HMD text, XTbML and SDMX-CSV.
  made: Made with
  script: The charts and tables need JavaScript.
columns:
  region: Region
  sex: Sex
  year: Year
  kind: Ages
  age: Age
  ex_lower: Lower
  ex_upper: Upper
  doubt: Source of doubt
  margin_e0: ± at birth
  margin_e65: ± at 65
  source: Source
  measure: Measure
  theirs: Theirs
  ours: Ours
  lower: Lower
  upper: Upper
  outside: Remark
  step: Step
  e0: e0
  e0_before: Before
  e0_change: Change
  e65_change: Change in e65
  date: Census
  whipple: Whipple
  myers: Myers
  bachi: Bachi
  un_index: UN age-sex
  list: List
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
  applied: Applied
  not_applied: Not applied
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
  ensemble: The forecast is an ensemble of a smooth trend, Li-Lee or Lee-Carter, age-period-cohort and CBD models. Its intervals come from simulated paths.
  usual_long_term_rate: Its trends converge to the gain in life expectancy that has been usual at each level since 1960. That is an assumption, and it decides the figures of the distant years.
  given_long_term_rate: Its trends converge to the long-term rate of improvement that the publisher has set. That is an assumption, and it decides the figures of the distant years.
  shocks: 'The years {shock_years} are not fitted in full, in one region or more. If the data end in such a year, its excess deaths are taken to fade.'
  named_model: The forecast is by {models}. Its intervals come from simulated paths.
