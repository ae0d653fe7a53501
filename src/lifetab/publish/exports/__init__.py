"""The formats of the publication.

Each is a module here with a function `write(publication, folder)`, which adds its files to the
folder. It takes its figures from `lifetab.publish.public.Publication` and from nowhere else.
"""

EXPORTS = (
    "data_package",
    "workbook",
    "hmd",
    "xtbml",
    "sdmx",
    "report",
)
