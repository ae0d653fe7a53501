# English, and the variable names and codes of international databases.
#
# Every language's file has these sections, and may leave any out. A list is words with commas
# between them. Case, accents, spaces and punctuation do not count, and the longest phrase wins.
# Within a section a word has one meaning in all the files: tests/intake/test_languages.py checks.
# The lists are model-written.

# The titles of our own columns.
columns:
  region: region, regions, province, provinces, state, states, district, districts, county, counties,
    country, countries, country or area, region subregion country or area, area,
    geo, ref area, reference area, location, locname,
    geography, geographic area, geographical area, geopolitical entity, territory, municipality,
    prefecture, governorate, local authority, council area, administrative district,
    administrative division, administrative area, administrative unit, state or territory,
    state territory, province or territory, stname, ctyname, nuts, entity, subregion, state ut,
    la name, local authorities, lower tier local authorities, upper tier local authorities,
    municipalities, oblast, health board, adm0, adm1, adm2, admin1, admin2
  year: year, yr, time, time period, timelabel, year of death, death year, period, ref date,
    reference period, reference year, calendar year, data year, ref year, year id,
    year ended december, dim time
  date: date, census date, reference date
  sex: sex, gender, sexname, sexes, dim sex
  age: age, ages, x, age group, age groups, age class, age band, agelabel, agegrp, age at death,
    age years, agegroup, age range, age bracket, age category, age interval, age cat, age bands,
    five year age group, five year age groups, 5 year age group, 5 year age groups,
    ten year age groups, 10 year age groups, single year of age, single year ages, single age,
    age last birthday, age at last birthday, agegrpstart, dim age, agegp
  deaths: deaths, death, death count, number of deaths, registered deaths, dths, deceased, died,
    death registrations, deaths registered, ndeaths
  population: population, pop, exposure, exposures, person years, mid year population,
    population count, popestimate, popest, popn, inhabitants, residents, erp, population size,
    exposure to risk,
    average population, mean population
  births: births, live births, number of births, livebirths, born alive
  migration: migration, net migration, net migrants
  count: count, value, obs value, datavalue, number, frequency, freq count, observation value,
    counts, values, observation, val
  mx: mx, nmx, m x, rate, death rate, mortality rate, central death rate
  qx: qx, nqx, q x, probability of dying
  lx: lx, l x, survivors
  ax: ax, nax, a x
  1q0: 1q0, q0, imr, infant mortality
  5q0: 5q0, u5mr, under five mortality
  record_id: record id, id, record
  national_id: national id, national code
  given_name: given name, first name, forename
  family_name: family name, last name, surname
  father_name: father name, father s name
  birth_date: birth date, date of birth, dob
  death_date: death date, date of death, dod

# Titles of columns whose values divide the people, and so may be added up.
parts:
  week: week, weeks, week number, iso week, epiweek, mmwr week, week ending, week ended
  month: month, months
  quarter: quarter, quarters, half year, season
  day: day, weekday, day of week, day of the week
  cohort: cohort, birth cohort, year of birth, birth year, lexis, triangle, lexis triangle
  cause: cause, causes, cause of death, underlying cause, icd, icd10, icd 10, icd chapter, ucod,
    manner of death, cause list, diagnosis
  marital: marital status, marital, civil status, legal marital status, marsta
  residence: urban rural, rural urban, urban or rural, residence, type of residence, urbanisation,
    urbanization, degree of urbanisation, area type, type of area, tru, remoteness
  citizenship: citizenship, nationality, citizen, country of birth, country of citizenship, c birth,
    place of birth, birthplace, nativity
  education: education, educational attainment, level of education, education level, isced, isced11
  race: race, ethnicity, ethnic group, hispanic origin, single race, indigenous status,
    population group
  place: place of death, place of occurrence
  mother_age: age of mother, mother s age, maternal age, age group of mother, mother age, age mother
  birth_order: birth order, live birth order, parity, ord brth
  other: occupation, religion, plurality, birth weight
# Titles of columns whose values are other versions of the same people, and must never be added.
alternatives:
  other: record type, source year, variant, scenario, projection, projection type, indicator,
    indicators, indic de, measure, measures, metric, item, items, concept, contents, reliability,
    series, statistic, statistics, statistic label, variable, data type, estimate type, vintage,
    revision, version, edition, information
  unit: unit, units, uom, unit of measure, unit measure, unit of measurement
  scale: scalar factor, unit mult, unit multiplier, multiplier, magnitude
# Titles of columns that only comment on the others.
remark:
  note: note, notes, footnote, footnotes, comment, comments, remark, remarks
  flag: flag, flags, status, obs flag, obs status, conf status, observation status, symbol,
    confidentiality status, terminated, decimals, flag codes, v2 structure
  id: id, uid, dguid, vector, coordinate, row, row number, serial number, s no, sl no, index,
    sort order, locid, varid, parent id, scalar id, structure, structure id, structure name, dataflow, action,
    table, table name
  level: level, geography type, geography level, geo level, geography1, location type, loctypename,
    sumlev, summary level
  other: source, sources, last update, last updated, freq, time frequency, time format,
    mid period, age grp span
  code: iso, iso2, iso3, fips
code: code, codes, cd
# Words that leave a column what it is, as in `Region of residence` or `Area name`.
qualifiers: administrative, name, names,
  label, labels, description, death, deceased, decedent, residence,
  usual residence, occurrence, registration, registered, reporting, resident, usual, completed,
  group, groups, estimate, estimates, estimated, census, annual, recorded, reported, observed,
  child

# The values by which a further column is known when its title is not.
values:
  residence: urban, rural, urban area, rural area, urban areas, rural areas, semi urban, nomadic
  marital: single, married, widowed, divorced, separated, never married, widow, widower,
    registered partnership, civil partnership, cohabiting
  citizenship: nationals, foreigners, citizens, non citizens, foreign, foreign born, native born
  cohort: tl, tu, lower triangle, upper triangle
  place: hospital, home, nursing home, hospice, care home
  race: white, black, asian, hispanic, non hispanic, maori, non maori
  alternatives: de facto, de jure, medium, high, low, medium variant, high variant, low variant,
    constant fertility, zero migration
others: other, others, elsewhere

sexes:
  female: female, females, woman, women, girls, girl, fem, fmle, sex f
  male: male, males, man, men, boys, boy, mle, sex m
  both: both, both sexes, persons, all persons, people, all people, btsx, all sexes, both genders,
    all genders, total gender, mf
# Letters have a meaning only beside their partner.
sex_letters: [{male: m, female: f}, {male: m, female: w}]
# Counted with the unknown sex, and so shared out between the two tables.
other_sex: indeterminate, undetermined, transgender, intersex, non binary, third gender

total: total, totals, all, grand total, subtotal, sum, all ages, all causes, overall, tot,
  all age groups, all causes of death
unknown: unknown, unk, not stated, unspecified, not known, ns, unknown age, age unknown,
  not specified, not reported, not recorded, unstated, not given, not declared, missing
whole_country: whole country, nationwide, national, national total, nation, entire country,
  country total, the whole country
# What may be total or unknown, as in `Age not stated` or `Total, all ages`.
dimensions: age, ages, age group, age groups, sex, sexes, gender, years, 5 year, five year,
  single year, races, causes of death, marital statuses, areas, category, categories
# Words for a rate, share or average, and the word before the 1,000 of a rate.
derived: rate, rates, percent, per cent, percentage, pct, share, proportion, ratio, median,
  mean age, average age, density, change, difference, ageing index, aging index,
  growth, increase, standard error, std error,
  confidence interval, confidence limit, lower limit, upper limit, lower bound, upper bound,
  margin of error, life expectancy, probability, land area, surface area, km2, km, sq km, hectares, per mille, age adjusted,
  age standardised, age standardized
per: per

# The grammar of ages.
age_units:
  years: year, years, yr, yrs, y, yo
  months: month, months, mo, mos, mths
  weeks: week, weeks, wk, wks
  days: day, days, d
  hours: hour, hours, hr, hrs
  minutes: minute, minutes, min, mins
age_words:
  filler: age, ages, aged, old, olds, of age, of, in, completed, the, of which
  to: to, through, thru, t
  up_to: up to, until # the limit may or may not be included
  under: under, below, less than, lt, younger than, agelt, but under, but less than, lessthan
  and_under: and under, or under, or less, or younger, and younger, and below, le
  from: from, ge, at least
  and_over: and over, or over, and older, or older, and above, or above, and more, or more, and up,
    or up, plus, and upwards, onwards, ov
  over: over, above, more than, older than, greater than, gt
  and: and, or # before a plus sign
  ordinal: st, nd, rd, th
  year_of_life: year of life, years of life
# Ages that have a name, by their first and last day. `open` is the last group, wherever it starts.
age_labels:
  0-364: infant, infants, infancy, under a year
  0-27: neonatal, neonates, neonate
  0-6: early neonatal
  7-27: late neonatal
  28-364: post neonatal
  open: open ended age class, open ended, open age group, y open
numbers: {0: zero, 1: one, 2: two, 3: three, 4: four, 5: five, 100: "hundred, one hundred"}
ordinals: {1: first, 2: second, 3: third, 4: fourth, 5: fifth}

# Time.
months:
  1: january, jan
  2: february, feb
  3: march, mar
  4: april, apr
  5: may
  6: june, jun
  7: july, jul
  8: august, aug
  9: september, sep, sept
  10: october, oct
  11: november, nov
  12: december, dec
periods: {week: "week, wk, w", month: "month, m, mm", quarter: "quarter, qtr, q"}
year_words: year, yr
flags:
  provisional: p, provisional, prov, preliminary, prelim, provisional and partial
  revised: r, revised, rev
  other: e, est, final, a, b, c, d
as_of:
  year_start: start of year, start of the year, beginning of year, beginning of the year,
    beginning of period
  mid_year: mid year, mid, average population, mean population, annual average, middle of the year
  year_end: end of year, end of the year, year end, end of period
# The same, in words that count only just before a year, as in `end of 2019`.
before_a_year:
  year_start: beginning of, beginning, start of, start
  mid_year: middle of
  year_end: end of, end
# The words before the day on which a table came out.
released: released, release date, date of release, published, publication date, updated, last update,
  last modified, generated, extracted, downloaded, accessed, query date, created
# The words beside a year that is of a classification, a base or a book, and not of the figures.
editions: nuts, lau, asgs, icd, isced, base, based, base year, vintage, revision, edition, version,
  yearbook, boundaries

# The other words of headers.
places: isle of man # names that hold a word of another section
scales: {1000: "thousand, thousands, ths", 100000: "lakh, lakhs", 1000000: "million, millions"}
people: person, persons, people, number, numbers, no, nr, num, n, individuals
stop: of, the, in, at, on, as, for, s, as of, as at
by: by
and: and

# Cells with no number. Spaces and punctuation count in `missing`.
missing: na, n/a, nan, null, n.a., n.a, not applicable, not available, no data, n.d., nd
withheld: suppressed, confidential, withheld, np, not published

# Files with a row for each death: the titles that only they have.
records:
  age_unit: age unit, age units, unit of age, age type, detail age type, age unit code
  age: detail age, age value, age amount
  age_months: age months, age in months, age month
  age_days: age days, age in days, age day
  stillbirth: stillbirth, stillborn, still birth, is stillbirth, stillbirth flag, fetal death,
    foetal death
  weight: weight, weights, wt, sample weight, sampling weight, record weight, expansion factor
  record_id: death id, case id, certificate number, certificate no, certificate id, registration
    number, record number, record no
  national_id: person id, personal id, personal number, identity number, ssn
  year: current data year
# A title may join one of these to an event, as in `Month of death` or `ANIO_REGIS`.
date_parts:
  year: year, yr
  month: month, mon
  day: day
  date: date, dt
events:
  birth: birth, born
  occurrence: death, died, occurrence, occ, event
  registration: registration, registered, reg
# What marks a stillbirth or a cancelled record; and the answers to whether a row is a stillbirth.
outcomes:
  stillbirth: stillbirth, stillbirths, stillborn, fetal, foetal, fetal death, foetal death
  live: live, live birth, liveborn, born alive, non fetal, death, no, n, false
  yes: yes, y, true, x
  cancelled: cancelled, canceled, void, voided, deleted, annulled, duplicate
# `age_codings` has the titles that show which agency's codes the ages are in: see es.yaml.
# Columns that only a list of deaths has. Two lists' columns of one meaning are compared.
list_columns:
  full_name: full name, name, names, name of deceased, deceased name, name of the deceased,
    decedent name, name of decedent, patient name, complete name, person name, name in full
  middle_name: middle name, middle names, second name, other names, second given name
  second_family_name: second surname, second family name, second last name, maternal surname
  grandfather_name: grandfather name, grandfather s name
  mother_name: mother name, mother s name, mother, name of mother, mother s full name
  spouse_name: spouse, spouse name, spouse s name, husband name, husband s name
  address: address, home address, street address, address of deceased, residential address
  postcode: postcode, postal code, zip, zip code
  place: place of death, place
