"""The formats of the publication.

Each is a module here with a function `write(publication, folder)`, which adds its files to the
folder. It takes its figures from `lifetab.publish.public.Publication` and from nowhere else, and
may run at the same time as any other. One that needs the others' files returns a function that
finishes its own, which is called last.
"""

from typing import get_args

from lifetab.choices import ExportName
from lifetab.publish.catalogue import FOR_DATABASES

# The gates, the releases and the web folder all go by the CSV files and their description.
ALWAYS_WRITTEN = "data_package"
EXPORTS = (ALWAYS_WRITTEN, *get_args(ExportName))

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
