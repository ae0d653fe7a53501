"""Which columns of a block label its rows, by their titles and by their contents."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from lifetab.errors import InputError
from lifetab.intake.account import Account
from lifetab.intake.layouts import cues
from lifetab.intake.layouts.age_columns import groups_with_stated_ends
from lifetab.intake.layouts.blocks import Block
from lifetab.intake.layouts.header import KEYS, Names, column_names, lowest_titles
from lifetab.intake.layouts.hints import columns_called
from lifetab.intake.layouts.relabelling import IGNORE
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.headings import heading
from lifetab.intake.meanings.vocabulary import further_column, is_code
from lifetab.phrases import term

_SAMPLED_ROWS = 3000
# Our own judgement: this share of a column must read as ages, sexes or years for it to be one.
MOST_OF_A_COLUMN = 0.75
_MOST_LABELS_OF_SEX = 8
_FEWEST_NUMBERED = 5  # rows; no counts run 1, 2, 3 for so long
_OLD_AGE = 60
_LIKELY_YEARS = (range(1300, 1450), range(1850, 2151))  # Solar Hijri, and Gregorian


@dataclass(frozen=True)
class Roles:
    titles: dict[int, str]  # of every column
    keys: dict[int, str]  # our name for each column that is a key
    further: dict[int, str | None]  # the other columns of labels, with any meaning of their titles
    figures: list[int]
    sample: dict[int, list[str]]  # each column's cells in some rows of data

    @property
    def labels(self) -> list[int]:
        return sorted([*self.keys, *self.further])


def _sample(block: Block) -> dict[int, list[str]]:
    rows = block.body.head(_SAMPLED_ROWS).to_numpy().tolist()
    data = [row for row in rows if sum(map(bool, row)) > 1 and any(map(cues.is_number, row[1:]))]
    return {
        column: [row[place] for row in data or rows]
        for place, column in enumerate(block.body.columns)
    }


def sexes_of_column(texts: list[str], measure: str | None) -> dict[str, str]:
    """Also of labels such as `Male (Person)`, beside which `Population (Person)` is both sexes."""
    distinct = [text for text in dict.fromkeys(texts) if text]
    sexes = cues.sexes_among(distinct)
    for text in distinct if sexes else ():
        said = heading(text)
        if said.derived or said.age or (said.rest and not labels.is_unknown(text)):
            sexes.pop(text, None)
        elif text not in sexes and (said.measure == measure or labels.is_total(text)):
            sexes[text] = "both"
        elif labels.is_unknown(text):
            sexes[text] = "unknown"
    return sexes


def _holds_ages(texts: list[str]) -> bool:
    if cues.share(cues.is_age_label, texts) < MOST_OF_A_COLUMN:
        return False
    if not all(map(cues.is_number, filter(cues.is_age, texts))):
        return cues.run_as_ages(texts)
    # Bare numbers could be counts, weeks or codes. Ages start at 0 and go up in order.
    return not {"0", "00", "000"}.isdisjoint(texts) and cues.run_as_ages(dict.fromkeys(texts))


def _runs_through_life(texts: list[str]) -> bool:
    """No counts run 0, 1, 2 as far as old age."""
    numbers = [int(text) for text in dict.fromkeys(texts) if text.isdecimal()]
    return numbers[:_OLD_AGE] == list(range(_OLD_AGE))


def _is_likely_year(text: str) -> bool:
    if not text.isdigit():
        return cues.is_time(text)
    return any(int(text) in years for years in _LIKELY_YEARS) if cues.is_year(text) else False


def _tests_of_contents(measure: str | None) -> dict[str, Callable[[list[str]], bool]]:
    def holds_sexes(texts: list[str]) -> bool:
        worded = [text for text in texts if not text.isdigit()]
        if len(set(texts)) > _MOST_LABELS_OF_SEX or len(worded) < len(texts) / 2:
            return False
        sexes = sexes_of_column(worded, measure)
        return cues.share(sexes.__contains__, worded) >= MOST_OF_A_COLUMN

    def holds_years(texts: list[str]) -> bool:
        return cues.share(_is_likely_year, [t for t in texts if not labels.is_total(t)]) >= 0.95

    return {
        "age": _holds_ages,
        "sex": holds_sexes,
        "year": holds_years,
        "date": lambda texts: cues.share(cues.is_date, texts) >= 0.95,
    }


def _readability(name: str, texts: list[str]) -> tuple[float, float]:
    """The share of cells that read as this key, and then the share that are not bare codes."""
    sexes = labels.sex_meanings(list(dict.fromkeys(texts))) if name == "sex" else {}
    tests: dict[str, Callable[[str], bool]] = {
        "age": lambda text: cues.is_age_label(text) or (" " in text and bool(heading(text).age)),
        "sex": sexes.__contains__,
        "date": cues.is_date,
    }
    in_words = cues.share(lambda text: not text.isdigit(), texts)
    return round(cues.share(tests.get(name, cues.is_time), texts), 3), in_words


def _one_of_rivals(
    name: str, rivals: list[int], roles: Roles, sample: Mapping[int, list[str]], account: Account
) -> int:
    """A code and its label say the same, and the more readable is taken."""
    if name == "age" and groups_with_stated_ends(sample[rivals[0]], sample[rivals[1]]):
        return rivals[0]
    ranked = sorted(rivals, key=lambda column: is_code(roles.titles[column]))
    ranked.sort(key=lambda column: _readability(name, sample[column]), reverse=True)
    best = ranked[0]
    for other in ranked[1:]:
        pairs = {pair for pair in zip(sample[best], sample[other], strict=True) if all(pair)}
        say_the_same = len(pairs) == len(dict(pairs)) == len({second for _, second in pairs})
        is_readable = _readability(name, sample[other])[0] >= MOST_OF_A_COLUMN
        if is_readable and not say_the_same:
            # Single ages beside their groups are the finer of two ways to say the same.
            if name == "age" and len(pairs) == len({second for _, second in pairs}):
                best = other
            elif name != "age" or len(pairs) != len(dict(pairs)):
                both = " and ".join(f"{c + 1} ({roles.titles[c]})" for c in sorted((best, other)))
                raise InputError(
                    f"columns {both} could both be `{name}`. Name the right one, as in"
                    f" {account.hint('columns', {name: min(best, other) + 1})}."
                )
    return best


def _named_by_hints(block: Block, names: Names, titles: dict[int, str]) -> set[int]:
    """The columns that `where` and `sum_over` name hold labels, even if they are numbers."""
    called = [*names.source.where, *names.source.sum_over]
    other_titles = names.grid.other_titles
    return {column for name in called for column in columns_called(name, titles, other_titles)}


def _heads_figures(block: Block, column: int) -> bool:
    """Whether a column's own header has a year, a sex, an age or a measure."""
    for text in filter(None, block.head[column]):
        said = heading(text)
        if is_code(text) and not (said.sex or said.age or said.measure):
            continue  # the year in `State code 2021` is that of the codes
        if cues.is_time(text) or cues.is_age_label(text) or said.sex or said.measure or said.year:
            return True
    return False


def _holds_untitled_codes(column: int, roles: Roles) -> bool:
    """Codes stand beside their labels, and show what they are by a letter or a leading zero."""
    if roles.titles[column] or column in roles.keys:
        return False
    return any(re.fullmatch(r"0\d+|[A-Z]{2}\w*", text) for text in roles.sample[column])


def _names_a_part_of_a_year(title: str) -> bool:
    period = labels.period_of(title)
    return period is not None and period[1] is not None


def _numbers_the_rows(texts: list[str]) -> bool:
    return len(texts) >= _FEWEST_NUMBERED and texts == [str(n + 1) for n in range(len(texts))]


def _ends_the_age_groups(column: int, roles: Roles) -> bool:
    if roles.keys.get(column - 1) != "age":
        return False
    return bool(groups_with_stated_ends(roles.sample[column - 1], roles.sample[column]))


def column_roles(block: Block, names: Names, account: Account) -> Roles:
    expected, source = names.expected, names.source
    titles, sample = lowest_titles(block.head), _sample(block)
    named, hinted = column_names(block.head, names)
    numeric = [c for c in titles if cues.share(cues.is_figure, sample[c]) >= 0.5]
    tests = _tests_of_contents(expected.count)
    roles = Roles(titles, {}, {}, [], sample)

    for name in expected.keys:
        by_hint = [column for column, each in hinted.items() if each == name]
        rivals = by_hint or [column for column, each in named.items() if each == name]
        filled = [column for column in rivals if any(sample[column])]
        if name == "region" and not by_hint:
            continue  # chosen among the further columns, once `where` has picked the rows
        if len(filled) > 1 and name in tests:
            rivals = [_one_of_rivals(name, filled, roles, sample, account)]
        elif filled:
            rivals = filled
        # A title such as Years may stand over ages.
        if rivals and not by_hint and name in ("year", "date") and _holds_ages(sample[rivals[0]]):
            del named[rivals[0]]
        elif rivals:
            roles.keys[rivals[0]] = name

    first_filled = next((column for column in titles if any(sample[column])), None)
    headed = [c for c in numeric if c != first_filled and c not in roles.keys]
    first_headed = next((c for c in headed if _heads_figures(block, c)), None)
    last_numeric = numeric[-1] if numeric else None
    # If they do, a column that runs 0, 1, 2 only numbers the rows.
    ages_run_across = any(
        "age" in cues.labels_across(row) for row in block.head.to_numpy().tolist()
    )
    for name, holds in tests.items():
        if name not in expected.keys or name in roles.keys.values() or getattr(source, name, None):
            continue
        candidates = []
        for column, title in titles.items():
            further = further_column(title) if title else None
            # A title such as Item or Series may stand over sexes, or over ages in words.
            may_be_items = name == "sex" or (name == "age" and column not in numeric)
            has_role = further is not None and not (may_be_items and further.role == "alternatives")
            has_role &= not (further and further.subject == "level")  # as in `level_2`
            is_taken = column in roles.keys or column in hinted or title == IGNORE
            may_be_counts = column in numeric and (
                column == last_numeric or (first_headed is not None and column >= first_headed)
            )
            if name == "age" and column in numeric:
                is_taken |= ages_run_across
                may_be_counts &= column == last_numeric or not _runs_through_life(sample[column])
            is_titled = named.get(column) in (KEYS if column == first_filled else named.values())
            if not (has_role or is_taken or may_be_counts or is_titled) and holds(sample[column]):
                candidates.append(column)
        if candidates:
            # Of a code and its label, both may seem to hold ages. So may the rows' numbers.
            if name == "age":
                candidates.sort(key=lambda column: column in numeric)
            best = max(candidates, key=lambda column: _readability(name, sample[column])[0])
            roles.keys[best] = name
            account.say(
                "understood.by_contents",
                "column {number} as {name}, by its contents",
                number=best + 1,
                name=term(name),
            )

    by_hints = _named_by_hints(block, names, titles)
    # A column of numbers to the left of a column of labels is a code.
    worded = [c for c in titles if any(sample[c]) and c not in numeric]
    worded += [c for c in numeric[:1] if _holds_untitled_codes(c, roles)]
    numbering = [c for c in numeric[:1] if c not in hinted and _numbers_the_rows(sample[c])]
    label_columns = [*roles.keys, *worded]
    last_label = max((c for c in label_columns if c < (last_numeric or 0)), default=-1)
    for column, title in titles.items():
        meaning = hinted.get(column) or named.get(column)
        further = further_column(title) if title else None
        if heading(title).year and (heading(title).age or heading(title).sex):
            further = None  # the month in `June 2020, males` does not make it a column of months
        if _names_a_part_of_a_year(title):
            further = None  # `Week` heads a column of weeks, but `Week 5` one of counts
        if column in roles.keys:
            continue
        if column in numbering or _ends_the_age_groups(column, roles):
            holds_labels, meaning = True, "record_id" if meaning == "record_id" else None
        elif meaning in (*expected.values, "count"):
            # `Population` may head a column of names, if the figures stand to its right.
            holds_labels = column in worded and column not in hinted
            holds_labels &= any(other > column and other not in roles.keys for other in numeric)
            holds_labels &= not any(map(cues.is_number, sample[column]))
        elif meaning in (*KEYS, "death_date") or column in (*by_hints, *worded):
            holds_labels = True
        elif _heads_figures(block, column) and not (further and further.role != "derived"):
            holds_labels = False
        elif further is None and is_code(title):
            holds_labels = True
        else:
            holds_labels = further.role != "derived" if further else column < last_label
            holds_labels &= any(sample[column]) or further is not None
        if holds_labels:
            roles.further[column] = meaning
        else:
            roles.figures.append(column)
    return roles
