"""One spelling for each region, in all the inputs."""

import pandas as pd

from lifetab.findings import Findings, some
from lifetab.intake.meanings.vocabulary import key


def one_spelling(tables: dict[str, pd.DataFrame], findings: Findings) -> None:
    """Regions that differ only in case, spaces or punctuation take one form: the first's."""
    with_regions = [table for table in tables.values() if "region" in table]
    first_form: dict[str, str] = {}
    renamed = {}
    for table in with_regions:
        # Within a table, the commonest form comes first.
        rows_of = table["region"].value_counts().sort_index()
        for name in rows_of.sort_values(ascending=False, kind="stable").index:
            form = first_form.setdefault(key(name) or name, name)
            if name != form:
                renamed[name] = form
    if not renamed:
        return
    for table in with_regions:
        table["region"] = table["region"].replace(renamed)
    changes = []
    for form in first_form.values():
        changes += [f"{old} = {new}" for old, new in renamed.items() if new == form]
    findings.add("note", "regions_joined", f"Read as one region: {some(changes)}.")
