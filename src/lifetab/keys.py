"""The columns that tell one series, or one life table, from another."""

YEARLY = ["region", "year", "sex"]  # counts of a year
DATED = ["region", "date", "sex"]  # counts of a census
TABLE = ["region", "sex", "year"]  # a life table, among those of one span
PERIOD = [*TABLE, "span"]  # any life table
