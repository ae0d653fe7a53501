"""The names of the checks on the inputs, and which of them may be made less severe."""

# No table can be built past these, so they stay errors.
FATAL = (
    "unreadable_file",
    "negative_count",
    "age_gap",
    "age_overlap",
    "ages_stop_early",
    "no_known_age",
    "wide_first_group",
    "missing_sex",
    "no_population",
    "no_births",
    "total_is_a_region",
)
ADJUSTABLE = {
    "duplicate_key": "error: a key appears twice. If lowered, the first row is used",
    "total_mismatch": "error: a total differs from its parts by over 0.1%. The parts are used",
    "crude_rate": (
        "error: deaths are under 0.02% or over 15% of the population, as when it is in thousands"
    ),
    "incomplete_total": "error: a region lacks years that the others have, under regions.total",
    "unknown_age_share": "warning: over 5% of deaths have no age",
    "unknown_age_change": "warning: that share moves by over 3 points in a year",
    "heaping": "warning: Whipple's index of deaths or population is above 125",
    "sex_ratio": "warning: odd among deaths, deaths under five, the population or births",
    "yearly_jump": "warning: deaths change by over 15% in a year, or the population by 8%",
    "partial_year": "warning: the last year has 5% fewer deaths than any of the four before",
    "infant_deaths": (
        "warning: infant deaths, or the population aged 0, are out of line with births"
    ),
    "probably_open": "warning: a last group labelled closed was read as open",
    "probably_per_thousand": "warning: probabilities above 1 were read as per thousand",
    "no_open_group": "warning: the last group is closed, and older rates are extrapolated",
    "empty_series": "warning: a year or sex has no figures at all",
    "population_date": "warning: the population may be of 1 January",
}
