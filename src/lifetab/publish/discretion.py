"""What stays in the office when its findings are published: folders, and counts that are withheld.

The terminal and the stages' own tables keep every message whole.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from pathlib import PureWindowsPath

import pandas as pd

from lifetab.findings import messages_in, with_messages
from lifetab.phrases import Recipe, reworded, say, term
from lifetab.plumbing.on_demand import OnDemand, each_changed
from lifetab.publish.public import Publication
from lifetab.publish.translation import RECIPE_SUFFIX, in_language
from lifetab.releases.revision import Revision

_SETTINGS_WITH_PATHS = (".path", ".member")
_ABSENT = "-"  # as a revision writes it
_DIGITS_OF_A_TOTAL = 2


def without_folders(path: str) -> str:
    return PureWindowsPath(path).name  # which knows both kinds of slash


def public_names(paths: Iterable[str]) -> dict[str, str]:
    """Each file's own name. Files of one name in several folders are numbered."""
    alike = defaultdict(list)
    for path in sorted(set(paths)):
        alike[without_folders(path)].append(path)
    names = {}
    for name, own in alike.items():
        for number, path in enumerate(own, start=1):
            names[path] = f"{name} ({number})" if len(own) > 1 else name
    return names


def _public_count(printed: str, threshold: int, *, is_revealing: bool) -> Recipe:
    """A revealing total is rounded so coarsely that every count withheld is lost in it."""
    count = float(printed.replace(",", ""))
    if 0 < count < threshold:
        return say("fewer_than", "fewer than {threshold}", threshold=threshold).recipe
    if not is_revealing or count <= 0:
        return term(printed).recipe
    of_last_digit = math.floor(math.log10(count)) + 1 - _DIGITS_OF_A_TOTAL
    unit = 10 ** max(of_last_digit, math.ceil(math.log10(2 * threshold)))
    return say("roughly", "~{count:,}", count=max(round(count / unit), 1) * unit).recipe


def public_findings(findings: pd.DataFrame, threshold: int, *, any_withheld: bool) -> pd.DataFrame:
    """`any_withheld` says that a total of deaths, less the published counts, could reveal one."""
    names = public_names(findings["file"].dropna())
    with_folders = [path for path in names if path != without_folders(path)]
    # The longest first, as one path may end with another.
    known = re.compile("|".join(map(re.escape, sorted(with_folders, key=len)[::-1])) or "(?!)")

    def public(leaf: Recipe) -> Recipe:
        if isinstance(leaf, str):  # It may hold a path that was not marked as one.
            return known.sub(lambda path: names[path[0]], leaf)
        ((kind, text),) = leaf.items()
        if kind == "path":
            return names.get(text, without_folders(text))
        if kind == "term" or threshold == 0:
            return leaf
        return _public_count(text, threshold, is_revealing=any_withheld and kind == "total")

    messages = [reworded(message, public) for message in messages_in(findings)]
    return with_messages(findings, messages).assign(file=findings["file"].map(names).astype("str"))


def public_revision(revision: Revision, language: str = "en") -> Revision:
    """What differs only in its folder has not changed, as far as the public can tell."""
    rows: list[list[str]] = []
    for kind, name, before, after in revision.changes.to_numpy().tolist():
        if kind == "input":
            name = without_folders(name)
        elif kind == "setting" and name.endswith(_SETTINGS_WITH_PATHS):
            before, after = without_folders(before), without_folders(after)
        rows.append([kind, name, before, after])
    # A file that has moved is listed once as gone, and once as new.
    for gone in [row for row in rows if row[0] == "input" and row[3] == _ABSENT]:
        new = next((row for row in rows if row[:3] == ["input", gone[1], _ABSENT]), None)
        if new:
            new[2] = gone[2]
            rows.remove(gone)
    changes = pd.DataFrame(rows, columns=revision.changes.columns)
    changes = changes[changes["before"] != changes["after"]]
    # With an input's checksum, its withheld counts could be found by trying each in turn.
    editions = {
        "before": say("revision.earlier_file", "the earlier file"),
        "after": say("revision.new_file", "a new file"),
    }
    for column, edition in editions.items():
        has_checksum = (changes["kind"] == "input") & (changes[column] != _ABSENT)
        changes[column] = changes[column].mask(has_checksum, str(in_language(edition, language)))
    return replace(revision, changes=changes)


def _recipes_in(rows: pd.DataFrame) -> list[str]:
    return [name for name in rows.columns.tolist() if name.endswith(RECIPE_SUFFIX)]


def _without_recipes(rows: pd.DataFrame) -> pd.DataFrame:
    recipes = _recipes_in(rows)
    return rows.drop(columns=recipes) if recipes else rows


def discreet(publication: Publication) -> Publication:
    """The publication as the exports get it. The recipes leave its tables, and so its files."""
    whole = publication.tables
    any_withheld = "deaths" in whole and bool(whole["deaths"]["withheld"].any())
    threshold = publication.settings.publish.withhold_below
    findings = public_findings(whole["findings"], threshold, any_withheld=any_withheld)
    tables = OnDemand(whole, lambda name: findings if name == "findings" else whole[name])
    return replace(
        publication,
        tables=each_changed(tables, _without_recipes),
        recipes=each_changed(tables, lambda rows: rows[_recipes_in(rows)]),
        revision=publication.revision
        and public_revision(publication.revision, publication.settings.language),
    )
