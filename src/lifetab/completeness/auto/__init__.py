"""`completeness.method: auto`: independent evidence, each piece weighed by how sure it is.

`expectation.py` says what a population's crude rates lead one to expect, year by year, and
`experience.py` finds mortality that is too low, or fell too fast, to be real.
`measurements.py` lists what the censuses and the death lists measured, each with its error.
`weighing.py` combines the two, and `verdict.py` turns the result into a correction.
"""
