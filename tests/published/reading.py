"""Reading published files, and comparing their rounded figures with exact ones."""

import base64
import gzip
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


def report_blocks(folder):
    """For each region, the tables behind the report's charts."""
    blocks = re.findall(r'class="block">(.*?)</script>', report_text(folder), re.S)
    for region, block in zip(report_page(folder)["regions"], blocks, strict=True):
        content = json.loads(gzip.decompress(base64.b64decode(block)))
        yield region, {name: pd.DataFrame(columns) for name, columns in content.items()}


def sheet(folder, name):
    rows = pd.read_excel(folder / "life_tables.xlsx", name, header=2, engine="calamine")
    return rows.rename(columns={"nLx": "Lx"})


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
