"""Other people's estimates of mortality: the UN's downloads, and plain files of the same figures.

`reading` makes a row for each figure in a file. `arranging` then settles which of the project's
regions the figures are for, and joins those of one year and sex.
"""
