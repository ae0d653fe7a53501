"""The commands on model life tables."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from lifetab.cli.options import named, print_csv
from lifetab.errors import InputError

Corpus = Annotated[
    Path,
    typer.Argument(
        metavar="FILE",
        help="Many tables: country or region, period or year, sex, age, and mx, qx or lx.",
    ),
]


def _index(name: str) -> Any:
    return typer.Option(f"--{name}", metavar="X", help=f"Meet this {name}.")


def _expectancies(options: list[str]) -> dict[str, float]:
    """The indices that the options --ex give: `65=14.2` is {"e65": 14.2}."""
    indices = {}
    for text in options:
        try:
            age, years = text.split("=")
            indices[f"e{int(age)}"] = float(years)
        except ValueError:
            raise InputError("write --ex as AGE=YEARS, such as 65=14.2.") from None
    return indices


def model_table(
    sex: Annotated[str, named("female or male.")],
    system: Annotated[
        str,
        named(
            "log_quad, modified_logit, modified_logit_alternative, brass, ledermann,"
            " coale_demeny, united_nations, or a family such as west."
        ),
    ] = "log_quad",
    q1: Annotated[float | None, _index("1q0")] = None,
    q5: Annotated[float | None, _index("5q0")] = None,
    q45: Annotated[float | None, _index("45q15")] = None,
    q20: Annotated[float | None, _index("20q60")] = None,
    l60: Annotated[float | None, _index("l60")] = None,
    e0: Annotated[float | None, _index("e0")] = None,
    ex: Annotated[
        list[str] | None,
        named("Meet this life expectancy, as in 65=14.2.", "AGE=X"),
    ] = None,
    level: Annotated[float | None, named("Instead, a Coale-Demeny level.", "N")] = None,
    fit: Annotated[
        Path | None,
        named("Instead, fit a UN family to this table's qx.", "FILE"),
    ] = None,
    components: Annotated[int, named("For --fit: 1, 2 or 3.", "N")] = 1,
    coefficients: Annotated[
        Path | None,
        named("From fit-system; or for brass, a standard with age and lx.", "FILE"),
    ] = None,
    kind: Annotated[str, named("abridged or complete.")] = "abridged",
    open_age: Annotated[int, named("Start of the last group.", "AGE")] = 100,
) -> None:
    """Print the model life table that meets one or two indices, as CSV."""
    from lifetab.intake.model_files import read_collection
    from lifetab.modeltables import api

    options = {"1q0": q1, "5q0": q5, "45q15": q45, "20q60": q20, "l60": l60, "e0": e0}
    indices = {name: value for name, value in options.items() if value is not None}
    indices |= _expectancies(ex or [])
    form: dict[str, Any] = {"kind": kind, "open_age": open_age}
    if fit:
        rows = read_collection(fit, "corpus")
        table = api.fit_united_nations(
            rows[rows["sex"].isin([sex, "both"])], system, sex, components, **form
        )
        loadings = [f"{loading:.5f}" for loading in table.attrs["loadings"]]
        print("loadings:", *loadings, file=sys.stderr)
    else:
        own = None
        if coefficients:
            own = read_collection(coefficients, "model_coefficients")
        table = api.model_table(system, sex, indices, level=level, coefficients=own, **form)
    print_csv(table)


def fit_system(
    file: Corpus,
    system: Annotated[str, named("modified_logit or ledermann.")] = "modified_logit",
    entries: Annotated[str, named("Ledermann's one or two indices.", "A,B")] = "5q0,45q15",
) -> None:
    """Print the coefficients of a regional system, fitted to your own tables."""
    from lifetab.intake.model_files import read_collection
    from lifetab.modeltables import api

    print_csv(api.fit_system(read_collection(file, "corpus"), system, entries.split(",")))


def validity(
    file: Corpus,
    seed: Annotated[
        int,
        typer.Option(
            min=0, metavar="N", help="Of the 70/30 split, if the file has no column `split`."
        ),
    ] = 1,
    regressions: Annotated[
        bool, typer.Option("--regressions", help="Print those of observed on predicted instead.")
    ] = False,
) -> None:
    """Print how well each model system gives back your tables from two indices."""
    from lifetab.intake.model_files import read_collection
    from lifetab.modeltables.validity import predictive_validity

    errors, fitted_lines = predictive_validity(read_collection(file, "corpus"), seed)
    print_csv(fitted_lines if regressions else errors)
