"""The formats of the publication.

Each is a module here with a function `write(publication, folder)`, which adds its files to the
folder. It takes its figures from `lifetab.publish.public.Publication` and from nowhere else. One
that works aside may return a function that finishes its files, which is called last.
"""

from lifetab.publish.catalogue import FOR_DATABASES

EXPORTS = (
    "workbook",
    "data_package",
    "parquet",
    "hmd",
    "hmd_by_sex",
    "xtbml",
    "sdmx",
    "report",
)

# What they write beside the tables' CSV files. In a web folder, any other file is left alone.
OTHER_FILES = (
    "datapackage.json",
    "life_tables.xlsx",
    *(f"{name}.parquet" for name in FOR_DATABASES),
    "hmd/*/?ltper_*.txt",
    "hmd/*/Mx_*.txt",
    "hmd/*/Exposures_*.txt",
    "xtbml/*.xml",
    "life_tables.sdmx.csv",
    "life_tables.sdmx.xml",
    "report.html",
)
