"""What the titles above a table say of all its figures: their unit, day, year and sex."""

import re
from collections.abc import Sequence

import pandas as pd

from lifetab.errors import InputError
from lifetab.intake.account import Account, listed
from lifetab.intake.columns import Columns
from lifetab.intake.layouts import cues
from lifetab.intake.layouts.body import FOOTNOTE
from lifetab.intake.layouts.hints import years_in
from lifetab.intake.layouts.sections import labels_in_titles
from lifetab.intake.meanings.headings import heading, without_editions
from lifetab.intake.meanings.lexicon import phrases
from lifetab.intake.meanings.text import quoted, tidy
from lifetab.intake.meanings.years import without_eras
from lifetab.phrases import say, term

# The Human Mortality Database heads its counts of 1 January so, and its person-years otherwise.
_HMD_POPULATION = re.compile(r"(?i)\bpopulation size \(")
_BETWEEN_CLAUSES = re.compile(r"[;、]|,(?!\d)")
# The CSV files of World Population Prospects are in thousands, and do not say so.
_WPP_COLUMNS = frozenset(("LocID", "VarID", "Variant", "Time", "MidPeriod"))


def stated_in(titles: Sequence[str], name: str) -> dict[str, str]:
    """Each sex or year that these titles state, with a title that does."""
    found = labels_in_titles(titles, [name])
    return {each[name]: title for title, each in found.items() if name in each}


def _is_the_only_year(year: str, banner: Sequence[str]) -> bool:
    """Any other year leaves a doubt, unless it is that of a release or of a classification."""
    return years_in(" ".join(map(without_editions, banner))) <= years_in(without_eras(tidy(year)))


def with_titled_key(
    cells: pd.DataFrame, name: str, banner: Sequence[str], expected: Columns, account: Account
) -> pd.DataFrame:
    """A year or a sex that nothing else gives is taken from the titles, if they state only one.

    A title with words that we do not know may mean it otherwise, so that raises a warning.
    """
    is_wanted = bool(expected.adds_up) and name in expected.keys
    if not is_wanted or name in cells or getattr(account.source, name):
        return cells
    plain = stated_in([t for t in banner if cues.is_time(t) or not heading(t).rest], name)
    stated = plain or stated_in(banner, name)
    if len(stated) != 1:
        return cells
    ((label, title),) = stated.items()
    if plain:
        account.say(
            "understood.from_title",
            "{name} {value}, from the title {title}",
            name=term(name),
            value=term(label),
            title=quoted(title),
        )
    elif label == "both" or (name == "year" and not _is_the_only_year(label, banner)):
        return cells
    else:
        value = label if name == "sex" else int(min(years_in(without_eras(tidy(label)))))
        message = say(
            "read_from_title",
            "its {name} was taken to be {value}, from the title {title}. If that is right, say so"
            " with {hint}.",
            name=term(name),
            value=term(value),
            title=quoted(title),
            hint=account.hint(name, value),
        )
        account.warn("read_from_title", message)
    return cells.assign(**{name: label})


def _doubt_unit_in_notes(notes: Sequence[str], account: Account) -> None:
    """A note may speak of rounding, or of another column, so it is not acted on."""
    for note in notes:
        scale = heading(FOOTNOTE.sub("", note, count=1)).scale
        if scale and not heading(note).derived:
            message = say(
                "read_from_title.unit",
                "a note says {note}, but the figures were read as they stand. If they are in that"
                " unit, give {hint}.",
                note=quoted(note),
                hint=account.hint("scale", int(scale)),
            )
            account.warn("read_from_title", message)
            return


def _scales_in(title: str, count: str | None) -> set[float]:
    """Each clause speaks for itself, in `Population (thousands), deaths and death rates`."""
    whole = heading(title)
    if not whole.derived and (not whole.scale or whole.measure or count == "population"):
        return {whole.scale} if whole.scale else set()
    ands = [word for word in phrases(title, ("and",)) if word.meanings]
    for word in reversed(ands):
        title = f"{title[: word.start]};{title[word.end :]}"
    clauses = [heading(clause.strip()) for clause in _BETWEEN_CLAUSES.split(title)]
    if whole.derived and count != "population":
        clauses = [each for each in clauses if each.measure == count]  # events are seldom so many
    ours = [each for each in clauses if each.measure in (count, "count", None) and not each.derived]
    return {each.scale for each in ours if each.scale}


def with_titled_units(
    cells: pd.DataFrame,
    banner: Sequence[str],
    notes: Sequence[str],
    expected: Columns,
    account: Account,
) -> pd.DataFrame:
    """The header and the columns come first. A title speaks for the figures that they leave."""
    said = {text: heading(text) for text in banner}
    scales = {scale for text in banner for scale in _scales_in(text, expected.count)}
    if set(account.titles) >= _WPP_COLUMNS:
        scales = {1000.0}
    own = set(cells["scale"].dropna()) if "scale" in cells else set()
    if len(scales) == 1 and own <= scales:
        cells = cells.assign(scale=scales.pop())
    elif not own and account.source.scale == 1:
        _doubt_unit_in_notes(notes, account)
    days = {each.as_of for each in said.values() if each.as_of}
    if any(map(_HMD_POPULATION.search, banner)):
        days = {"year_start"}
    if len(days) == 1 and expected.count == "population":
        stated = cells.get("as_of", pd.Series("", cells.index))
        cells = cells.assign(as_of=stated.where(stated != "", days.pop()).array)
    return cells


def check_not_rates(
    cells: pd.DataFrame, banner: Sequence[str], count: str, account: Account
) -> None:
    """For a table whose header does not say what its figures are, but whose title may."""
    titles = [text for text in banner if heading(text).derived]
    if not titles:
        return
    with_decimals = cells[count].str.contains(r"[.,٫]\d{1,2}$|[.,٫]\d{4,}$|^0[.,٫]")
    if with_decimals.mean() > 0.5:
        raise InputError(
            f"its title speaks of rates or shares ({listed(titles, 1)}), and its figures have"
            f" decimals, but {count} must be counts. Give the counts. If that is what they are, say"
            f" so with {account.hint('labels', {titles[0]: count})}."
        )
