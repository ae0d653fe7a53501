"""Finding the records of one person in several lists of deaths."""
