"""Accounting for each column of figures: it is used, or named as left out, or it stops the run."""

from collections.abc import Mapping
from dataclasses import replace

from lifetab.errors import InputError
from lifetab.intake.account import Account, listed
from lifetab.intake.columns import Columns
from lifetab.intake.layouts import cues
from lifetab.intake.layouts.across import ColumnLabels
from lifetab.intake.layouts.blocks import ADDED_COLUMN, Block
from lifetab.intake.layouts.dimensions import HEADER
from lifetab.intake.layouts.header import MissingColumn
from lifetab.intake.layouts.places import FEWEST_GUESSED_REGIONS
from lifetab.intake.layouts.roles import Roles
from lifetab.intake.meanings.guesses import likely_meaning
from lifetab.intake.meanings.vocabulary import further_by_values
from lifetab.phrases import join, say, term

Figures = dict[int, ColumnLabels]
_OF_PERSONS = {"national_id", "family_name", "father_name", "birth_date"}


def _called(figures: Mapping[int, ColumnLabels]) -> str:
    titles = [
        each.title or say("column.number", "number {number}", number=column + 1)
        for column, each in figures.items()
    ]
    if len(titles) > 1:
        return say("column.several", "the columns {titles}", titles=listed(titles, 8))
    return say("column.titled", "the column {title}", title=listed(titles))


def _title_or_number(labels: ColumnLabels, column: int) -> str:
    return labels.title or say("column.numbered", "column {number}", number=column + 1)


def _leave_out(figures: Figures, columns: list[int], why: str, account: Account) -> None:
    if columns:
        account.leave_out(_called({column: figures.pop(column) for column in columns}), why)


def _is_whole(texts: list[str]) -> bool:
    return all(text.removesuffix(".0").isdigit() or not cues.is_number(text) for text in texts)


def _refuse_rates(rates: Figures, expected: Columns, account: Account) -> None:
    title = next(iter(rates.values())).title.split(" / ")[-1]
    raise MissingColumn(
        f"{_called(rates)} holds rates or shares, and {expected.values[0]} must be counts. Give the"
        " counts. If that is what they are, say so with"
        f" {account.hint('labels', {title: expected.values[0]})}."
    )


def _has_a_row_for_each_set_of_labels(roles: Roles) -> bool:
    """As a table of counts has, and a file of records has not."""
    if {"death_date", "record_id"} & set(roles.further.values()):
        return False
    rows = list(zip(*(roles.sample[column] for column in roles.labels), strict=True))
    return len(set(rows)) == len(rows) > 0


def _only_candidate(roles: Roles, figures: Figures, expected: Columns) -> int | None:
    """The one column that could hold the counts, in a table with a row for each set of labels."""
    candidates = [column for column, each in figures.items() if each.total] or list(figures)
    if len(candidates) != 1 or not expected.count or not _has_a_row_for_each_set_of_labels(roles):
        return None
    column = candidates[0]
    is_unexplained = bool(figures[column].others)
    return None if is_unexplained and not _is_whole(roles.sample[column]) else column


def _are_of_one_dimension(
    roles: Roles, figures: Figures, has_counts: bool, expected: Columns, account: Account
) -> bool:
    """Whether the columns are the same count for each of several labels, such as provinces."""
    source = account.source
    if not expected.count or len(figures) < 2:
        return False
    if HEADER in (*source.columns.values(), *source.sum_over, *source.where):
        return True
    return (
        not has_counts
        and len(figures) >= FEWEST_GUESSED_REGIONS
        and _has_a_row_for_each_set_of_labels(roles)
        and all(each.others and not each.total for each in figures.values())
        and all(_is_whole(roles.sample[column]) for column in figures)
    )


def _of_long_table(
    roles: Roles, figures: Figures, expected: Columns, account: Account
) -> tuple[Roles, Figures]:
    """Unknown columns of numbers may be codes, so they join the further columns of labels."""
    named = {column: each for column, each in figures.items() if each.measure in expected.values}
    if not named:
        named = {column: each for column, each in figures.items() if each.measure == "count"}
    if _are_of_one_dimension(roles, figures, bool(named), expected, account):
        named = figures
    if not named and (column := _only_candidate(roles, figures, expected)) is not None:
        named = {column: replace(figures[column], others={})}
        if figures[column].others:
            message = say(
                "column_guessed",
                "{column} was taken for {counted}, as no other has figures. Settle that with"
                " {hint}.",
                column=_called(named),
                counted=term(expected.count),
                hint=account.hint("columns", {expected.count: figures[column].title}),
            )
            account.warn("column_guessed", message)
    if named and expected.count:
        # Beside a total, the columns Urban and Rural are its parts.
        words = {c: next(iter(e.others.values())) for c, e in figures.items() if e.others}
        if len(words) > 1 and further_by_values(list(words.values())):
            named |= {column: figures[column] for column in words}
        named = {column: replace(each, measure=expected.count) for column, each in named.items()}
    others = {column: "figures" for column in figures if column not in named}
    return replace(roles, further=roles.further | others), named


def _lacks(each: ColumnLabels, across: set[str]) -> list[str]:
    """The labels that a column lacks, once those that go without saying are filled in."""
    parts = further_by_values(list(each.others.values())) if each.others else None
    is_plain = not each.others or (parts is not None and parts.role == "parts")
    for name in across - set(each.keys):
        if is_plain and name == "sex" and (each.total or each.measure or each.keys or parts):
            each.keys[name] = "both"
        elif (each.total or (name == "age" and each.measure)) and not each.others:
            each.keys[name] = "total"
    return sorted(across - set(each.keys))


def _is_sum_of_the_sexes(column: int, roles: Roles, figures: Figures) -> bool:
    keys = figures[column].keys
    sexes = [
        roles.sample[other]
        for other, each in figures.items()
        if each.keys in (keys | {"sex": "female"}, keys | {"sex": "male"})
    ]
    rows = [row for row in zip(roles.sample[column], *sexes, strict=True) if any(row)]
    if len(sexes) != 2 or not all(text.isdigit() for row in rows for text in row):
        return False
    return all(int(both) == int(one) + int(other) for both, one, other in rows)


def _is_sum_of_the_ages(column: int, roles: Roles, figures: Figures) -> bool:
    """As `F_TL` is of `F_00_04` to `F_80Plus`."""
    keys = figures[column].keys
    ages = [
        roles.sample[other]
        for other, each in figures.items()
        if cues.is_age(each.keys.get("age", "")) and each.keys == keys | {"age": each.keys["age"]}
    ]
    rows = [row for row in zip(roles.sample[column], *ages, strict=True) if any(row)]
    if len(ages) < 2 or not all(text.isdecimal() for row in rows for text in row):
        return False
    return all(int(total) == sum(map(int, parts)) for total, *parts in rows)


def _report_unexplained(
    column: int, lacking: str, block: Block, figures: Figures, account: Account
) -> None:
    each = figures[column]
    word = next(reversed(each.others.values()), each.title.split(" / ")[-1])
    # `labels` matches whole cells, so the hint must name the one that has these words.
    cells = each.title.split(" / ")
    word = next((text for text in cells if word.split(" ")[0] in text.casefold()), word)
    if word:
        sexes = {other.keys.get("sex") for other in figures.values()}
        free_sex = next((sex for sex in ("male", "female") if sex not in sexes), "unknown")
        titles = [other.title for other in figures.values()]
        example = free_sex if lacking == "sex" else likely_meaning(lacking, word, titles)
        remedy = say(
            "unexplained_column.label",
            "Say what it means, as in {meaning}, or leave it out with {ignore}",
            meaning=account.hint("labels", {word: example}),
            ignore=account.hint("labels", {word: "ignore"}),
        )
    else:
        kept = [other + 1 for other in block.head.columns if other not in (column, ADDED_COLUMN)]
        remedy = say(
            "unexplained_column.title",
            "Give it a title, or leave it out with {hint}",
            hint=account.hint("use_columns", kept),
        )
    title = say("column.title", " ({title})", title=each.title) if each.title else ""
    message = say(
        "unexplained_column",
        "column {number}{title} has figures, but its {lacking} is not known. {remedy}.",
        number=column + 1,
        title=title,
        lacking=term(lacking),
        remedy=remedy,
    )
    account.refuse_anew("unexplained_column", message, block.head.index[-1])


def _of_wide_table(
    block: Block, roles: Roles, figures: Figures, expected: Columns, account: Account
) -> tuple[Roles, Figures]:
    across = {name for each in figures.values() for name in each.keys}
    first_labelled = min(column for column, each in figures.items() if each.keys)
    further = dict(roles.further)
    for column, each in list(figures.items()):
        if not any(map(cues.is_number, block.body[column].unique())) and not each.keys:
            del figures[column]  # flags, or marks for missing figures
            continue
        lacking = _lacks(each, across)
        if lacking == ["age", "sex"] and each.total:
            each.keys["age"], lacking = "total", ["sex"]
        if lacking == ["sex"] and _is_sum_of_the_sexes(column, roles, figures):
            account.say(
                "understood.sum_of_sexes",
                "{column} as both sexes, whose sum it is",
                column=_title_or_number(each, column),
            )
            each.keys["sex"], each.others, lacking = "both", {}, []
        if lacking == ["age"] and _is_sum_of_the_ages(column, roles, figures):
            account.say(
                "understood.sum_of_ages",
                "{column} as all ages, whose sum it is",
                column=_title_or_number(each, column),
            )
            each.keys["age"], each.others, lacking = "total", {}, []
        if not lacking:
            each.measure = expected.count or each.measure
            continue
        distinct = len(set(roles.sample[column]))
        is_a_code = distinct == 1 or distinct <= len(roles.sample[column]) / 8
        is_a_code &= not cues.sex_word(each.title)  # small counts under V, beside M
        if column < first_labelled and is_a_code and not each.keys:
            further[column] = None
        else:
            _report_unexplained(column, lacking[0], block, figures, account)
        del figures[column]
    figures = {column: each for column, each in figures.items() if each.measure in expected.values}
    return replace(roles, further=further), figures


def chosen_figures(
    block: Block, roles: Roles, figures: Figures, expected: Columns, account: Account
) -> tuple[Roles, Figures]:
    """The columns that are used, each with its measure; and the roles of those that are labels."""
    of_persons = _OF_PERSONS & {*roles.further.values(), *(e.measure for e in figures.values())}
    if of_persons and expected.count == "deaths":
        raise MissingColumn("its columns are those of a row for each death.")
    is_filled = (block.body[list(figures)] != "").any()
    figures = {
        column: each
        for column, each in figures.items()
        if is_filled[column] or (each.measure in expected.values and not each.keys)
    }
    _leave_out(
        figures,
        [c for c, e in figures.items() if e.ignored],
        say("left_out.by_labels", "`labels` says so"),
        account,
    )
    hinted = {each.measure for each in figures.values() if each.is_hinted}
    unnamed = [
        column
        for column, each in figures.items()
        if not each.is_hinted and (each.measure in hinted or hinted >= set(expected.values))
    ]
    _leave_out(figures, unnamed, say("left_out.by_columns", "`columns` names another"), account)
    rates = {c: e for c, e in figures.items() if e.derived and not e.is_hinted}
    if expected.adds_up:
        _leave_out(figures, list(rates), say("left_out.not_counts", "they are not counts"), account)
    own = (*expected.values, "count", None)
    others = [column for column, each in figures.items() if each.measure not in own]
    _leave_out(
        figures,
        others,
        say(
            "left_out.other_measure",
            "this input is of {measures}",
            measures=join(", ", map(term, expected.values[:3])),
        ),
        account,
    )
    if rates and expected.count and not figures:
        _refuse_rates(rates, expected, account)

    # A label across is of no use where a column gives the same, or where the hints settle it.
    for name in ("sex", "year", "age"):
        plain = [c for c, e in figures.items() if name not in e.keys and e.measure in own[:-2]]
        labelled = [column for column, each in figures.items() if name in each.keys]
        if name in roles.keys.values() and not plain and len(labelled) == 1:
            del figures[labelled[0]].keys[name]
        elif plain and (name in roles.keys.values() or getattr(account.source, name, None)):
            _leave_out(
                figures,
                labelled,
                say("left_out.given_otherwise", "the {name} is given otherwise", name=term(name)),
                account,
            )
        elif name in roles.keys.values() and labelled:
            raise InputError(
                f"the {name} is given both by a column and by the header. Leave out one of them"
                " with `use_columns`."
            )
    if any(each.keys for each in figures.values()):
        return _of_wide_table(block, roles, figures, expected, account)
    return _of_long_table(roles, figures, expected, account)
