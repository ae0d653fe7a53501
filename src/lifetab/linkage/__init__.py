"""Linking the records of several death lists into people.

`records` and `names` clean the fields. `model` says how two records are compared, `blocking` which
pairs are looked at, and `vetoes` which are two people however alike. `scoring` trains the model and
scores the pairs, in the jobs of `jobs`. `stage` then merges them into people with `clusters`, and
`review` writes out the doubtful ones.
"""
