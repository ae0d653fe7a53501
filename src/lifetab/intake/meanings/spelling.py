"""One spelling for each region, in all the inputs."""

import pandas as pd

from lifetab.findings import Findings, some
from lifetab.intake.meanings.vocabulary import key


def one_spelling(tables: dict[str, pd.DataFrame], findings: Findings) -> None:
    """Regions that differ only in case, spaces or punctuation take one form: the first's."""
    spellings: dict[str, list[str]] = {}
    for table in (table for table in tables.values() if "region" in table):
        for name in (
            table["region"]
            .value_counts()
            .sort_index()
            .sort_values(ascending=False, kind="stable")
            .index
        ):
            spellings.setdefault(key(name) or name, []).append(name)
    renamed = {name: forms[0] for forms in spellings.values() for name in forms if name != forms[0]}
    for table in (table for table in tables.values() if "region" in table and renamed):
        table["region"] = table["region"].replace(renamed)
    if renamed:
        findings.add(
            "note",
            "regions_joined",
            f"Read as one region: {some(f'{old} = {new}' for old, new in renamed.items())}.",
        )
