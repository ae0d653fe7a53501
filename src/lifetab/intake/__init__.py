"""Reading input files, and finding what is wrong in them.

`reader` takes a file through three steps: `grids` turns its bytes into text cells, `layouts` finds
the table among them and makes it long, and `meanings` turns its text into sexes, ages and numbers.
`checks` then says what is wrong or doubtful. Files with a row for each death go through `records`,
and other people's estimates through `estimates`.

Each input is declared by one module of `kinds`, in the terms of `declaration`. The stages `ingest`
and `validate` read and check them all, and `lists` does both for the lists of persons. The
commands that take a file without a project use `one_series` and `model_files`.
"""
