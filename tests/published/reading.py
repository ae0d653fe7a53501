"""Reading published files, and comparing their rounded figures with exact ones."""

import json
import re

import numpy as np
import pandas as pd

PERIOD = ["region", "sex", "year", "span"]
# As docs/outputs.md promises them.
DECIMALS = {"mx": 6, "qx": 6, "ax": 2, "lx": 0, "dx": 0, "Lx": 0, "Tx": 0, "ex": 2}


def read(folder, name):
    return pd.read_csv(folder / f"{name}.csv", dtype={"history": str})


def report_text(folder):
    return (folder / "report.html").read_text(encoding="utf-8")


def report_page(folder):
    """The data that the report holds for all its regions."""
    return json.loads(re.search(r'id="page">(.*?)</script>', report_text(folder), re.S)[1])


def parts(rows, columns):
    """The rows under each combination of these columns."""
    return {key: part for key, part in rows.groupby(columns)}


def assert_near(published, expected, tolerance=0.0, relative=0.0, about=""):
    published, expected = np.asarray(published, float), np.asarray(expected, float)
    assert published.size, f"nothing is published: {about}"
    np.testing.assert_allclose(
        published, expected, relative, tolerance, equal_nan=False, err_msg=str(about)
    )


def assert_rounded(published, expected, decimals, about=""):
    """Equal but for the rounding, and for the last digits of two fits of the old-age law."""
    assert_near(published, expected, 0.501 * 10.0**-decimals, 1e-6, about)


def assert_is_table(rows, table, about=""):
    """`rows` have every age and column of `table`."""
    assert rows["age"].tolist() == table.index.tolist(), about
    for column, decimals in DECIMALS.items():
        assert_rounded(rows[column], table[column], decimals, (about, column))
