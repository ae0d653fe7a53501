"""One spelling for each region, in all the inputs."""

import re

import pandas as pd

from lifetab.findings import Findings, some
from lifetab.intake.meanings.text import fold, tidy
from lifetab.intake.meanings.vocabulary import key
from lifetab.phrases import join, say
from lifetab.settings.regions import Regions


def region_key(name: str) -> str:
    """A name without its case, spaces and punctuation. The codes 1.11 and 11.1 stay apart."""
    pieces = re.split(r"(?<=\d) (?=\d)", fold(name))
    return ".".join(map(key, pieces)) or name


class Spelling:
    """The name under which each region of the settings is published."""

    def __init__(self, regions: Regions | None = None) -> None:
        regions = regions or Regions()
        assert isinstance(regions.names, dict) and isinstance(regions.parts, dict)
        self._names: dict[str, str] = {}
        for region, others in regions.names.items():
            self._names |= dict.fromkeys(map(region_key, (region, *others)), region)
        in_parts = [name for parent, own in regions.parts.items() for name in (parent, *own)]
        in_changes = [name for each in regions.changes for name in (*each.before, *each.after)]
        for name in (*in_parts, *in_changes, *regions.unknown):
            self._names.setdefault(region_key(name), tidy(name))

    def of(self, name: str) -> str:
        """A name that the settings do not have stays as it is."""
        known = self._names.get(region_key(name))
        if known is None and name.isdecimal() and not name.startswith("0"):
            # A spreadsheet writes the code 07 as 7.
            padded = {region for code, region in self._names.items() if code.lstrip("0") == name}
            known = padded.pop() if len(padded) == 1 else None
        return known or name

    def applied(self, table: pd.DataFrame, file: str, findings: Findings) -> pd.DataFrame:
        """One file's rows, with its regions under the names of the settings."""
        if not self._names or "region" not in table:
            return table
        names = {name: self.of(name) for name in table["region"].dropna().unique()}
        changes = [join(" = ", [old, new]) for old, new in names.items() if old != new]
        if not changes:
            return table
        message = say(
            "regions_named",
            "regions are read under the names of the settings: {changes}.",
            changes=some(changes, 2),
        )
        findings.add("note", "regions_named", message, file)
        return table.assign(region=table["region"].map(names))


def one_spelling(tables: dict[str, pd.DataFrame], findings: Findings) -> None:
    """Regions that differ only in case, spaces or punctuation take one form: the first's."""
    with_regions = [table for table in tables.values() if "region" in table]
    first_form: dict[str, str] = {}
    renamed = {}
    for table in with_regions:
        # Within a table, the commonest form comes first.
        rows_of = table["region"].value_counts().sort_index()
        for name in rows_of.sort_values(ascending=False, kind="stable").index:
            form = first_form.setdefault(region_key(name), name)
            if name != form:
                renamed[name] = form
    if not renamed:
        return
    for table in with_regions:
        table["region"] = table["region"].replace(renamed)
    changes = []
    for form in first_form.values():
        changes += [join(" = ", [old, new]) for old, new in renamed.items() if new == form]
    findings.add(
        "note",
        "regions_joined",
        say("regions_joined", "Read as one region: {changes}.", changes=some(changes)),
    )
