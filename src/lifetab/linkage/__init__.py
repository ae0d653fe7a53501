"""Linking the records of several death lists into people.

`windows` parts the records by year, and the jobs of `jobs` link each window in these steps:

1. `records` cleans the fields, with `spelling`, `placeholders`, `name_cells`, `names` and `ids`,
   and `unlinkable` sets aside the records that say too little.
2. `blocking` finds the pairs worth comparing.
3. `agreement` and `name_agreement` compare them, on the levels that `fields` declares.
4. `training` learns the rates of `model`, and `scoring` weighs each pair by them.
5. `tallies` counts what shows the errors in the links.

`stage` then merges the records into people (`clusters`, `decisions`), finds what all the lists
cover (`scope`), counts the people (`histories`), and measures the missed and false links
(`errors`). `review` writes out the doubtful pairs and the random `sample`, and `remarks` the
findings.
"""
