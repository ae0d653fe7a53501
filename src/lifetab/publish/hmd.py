"""The life tables in the Human Mortality Database's text layout."""

import re
from pathlib import Path

import pandas as pd

from lifetab import __version__
from lifetab.findings import printable, runs
from lifetab.lifetable.kernel import COLUMNS
from lifetab.publish.labels import age_labels, region_codes
from lifetab.rounding import as_text
from lifetab.settings.model import Settings

_SEXES = {"female": ("f", "Females"), "male": ("m", "Males"), "both": ("b", "Total")}

# The HMD's own, but one wider for the sixth decimal of mx and qx.
_WIDTHS = {
    "Year": 9,
    "Age": 12,
    "mx": 12,
    "qx": 10,
    "ax": 6,
    "lx": 8,
    "dx": 8,
    "Lx": 8,
    "Tx": 9,
    "ex": 7,
}


def write_hmd(tables: pd.DataFrame, settings: Settings, folder: Path) -> None:
    """The format has no field for a status, so the title says it and forecasts stand apart."""
    codes = region_codes(tables["region"].unique())
    header = "".join(name.rjust(width) for name, width in _WIDTHS.items())
    for region, own in tables.groupby("region"):
        (folder / codes[region]).mkdir(parents=True)
        years = own["year"].astype("str")
        text = as_text(own[list(COLUMNS)]).assign(
            Age=age_labels(own),
            Year=years.where(
                own["span"] == 1, (own["year"] - own["span"] + 1).astype("str") + "-" + years
            ),
        )
        lines = pd.Series("", own.index, "str")
        for name, width in _WIDTHS.items():
            lines += text[name].str.rjust(width)
        for (sex, kind, span, forecast), rows in own.groupby(
            ["sex", "kind", "span", own["status"] == "forecast"]
        ):
            shape = f"{1 if kind == 'complete' else 5}x{span}"
            marks = "".join(
                f"; {status}: {runs(part['year'])}"
                for status, part in rows.groupby("status")
                if status != "final"
            )
            title = (
                f"{printable(region)}, Life tables (period {shape}), {_SEXES[sex][1]}\tlifetab"
                f" {__version__}{'; simulated' * settings.simulated}{marks}"
            )
            title = "'" * bool(re.match(r"[=+\-@]", title)) + title
            path = (
                folder
                / codes[region]
                / f"{_SEXES[sex][0]}ltper_{shape}{'_forecast' * forecast}.txt"
            )
            path.write_bytes(
                "\n".join([title, "", header, *lines[rows.index].tolist(), ""]).encode()
            )
