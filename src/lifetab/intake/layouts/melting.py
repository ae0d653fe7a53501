"""One block as a long table of text: a row for each figure, or for each set of measures."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from lifetab.errors import InputError
from lifetab.intake.account import Account
from lifetab.intake.columns import Columns
from lifetab.intake.layouts import cues
from lifetab.intake.layouts.across import ColumnLabels, column_labels, with_numbered_weeks
from lifetab.intake.layouts.blocks import ADDED_COLUMN, Block
from lifetab.intake.layouts.body import data_rows, filled_down, without_derived_rows
from lifetab.intake.layouts.dimensions import HEADER, Dimension, dimension_called
from lifetab.intake.layouts.figures import chosen_figures
from lifetab.intake.layouts.header import Names
from lifetab.intake.layouts.nesting import with_named_subtotals
from lifetab.intake.layouts.relabelling import IGNORE, Relabelling, without_ignored
from lifetab.intake.layouts.roles import Roles, column_roles, sexes_of_column
from lifetab.intake.layouts.sections import (
    labels_in_titles,
    line_of,
    section_dimension,
    section_labels,
)
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.headings import heading
from lifetab.intake.meanings.vocabulary import further_column, key
from lifetab.phrases import join, say, term


@dataclass(frozen=True)
class Melted:
    # Our keys and values, a column for each dimension, and perhaps `scale` and `as_of`.
    # It is indexed by row number, which repeats if the block was wide.
    cells: pd.DataFrame
    dimensions: dict[str, Dimension]
    titles: dict[int, str]  # of every column of the block
    places: dict[int, str]  # the column of `cells` that each column of labels became
    banner: list[str]
    notes: list[str]  # the text under the table
    is_measure_named: bool  # or else only the kind of input says what the figures are


def _check_no_spill(block: Block, roles: Roles, is_data: np.ndarray, names: Names) -> None:
    titled = [column for column, title in roles.titles.items() if title]
    if not (names.grid.separator and titled and len(block.head) == 1):
        return
    beyond = block.body.loc[is_data, block.body.columns > max(titled)]
    spilled = (beyond != "").any(axis=1)
    if spilled.any() and not spilled.all():
        raise InputError(
            f"row {spilled.idxmax()} has more cells than the header. Put quotation marks around"
            " values that hold the separator."
        )


def _with_marked_totals(body: pd.DataFrame, roles: Roles) -> pd.DataFrame:
    """Where a column of notes says `Total`, the labels that the row leaves blank are totals."""
    for column in roles.further:
        role = further_column(roles.titles[column]) if roles.titles[column] else None
        if role and role.role != "remark":
            continue
        marks = {text for text in body[column].unique() if text}
        if not marks or not all(map(labels.is_total, marks)) or (body[column] != "").all():
            continue
        marked = body[column] != ""
        others = [other for other in roles.labels if other != column]
        if not (body.loc[marked, others] == "").any(axis=1).all():
            continue
        body = body.copy(deep=False)
        for other in others:
            body[other] = body[other].mask(marked & (body[other] == ""), "total")
        body[column] = ""
    return body


def _carried_columns(roles: Roles) -> dict[int, str]:
    """The columns whose labels may be written once for several rows."""
    innermost = max(roles.labels, default=-1)
    carried: dict[int, str] = {
        c: term(name) for c, name in roles.keys.items() if name != "age" or c < innermost
    }
    for column, name in roles.further.items():
        role = further_column(roles.titles[column]) if roles.titles[column] else None
        is_outer = column < max(roles.keys, default=innermost)
        if name == "region" or (is_outer and not (role and role.role == "remark")):
            carried[column] = (
                term(name or "")
                or roles.titles[column]
                or say("column.label_of", "label of column {number}", number=column + 1)
            )
    return dict(sorted(carried.items()))


def _corner_labels(block: Block, roles: Roles, wanted: list[str]) -> dict[str, str]:
    """A sex or a year over the column of ages holds for the whole block."""
    corners = [text for column in roles.labels for text in block.head[column] if text]
    plain = [text for text in corners if cues.is_time(text) or not heading(text).rest]
    found = labels_in_titles(plain, wanted)
    constants = {name: text for each in found.values() for name, text in each.items()}
    for text in plain if "sex" in wanted else ():
        word = cues.sex_word(text)
        if word and "sex" not in constants and cues.reads(labels.parse_sex, word):
            constants["sex"] = labels.parse_sex(word)
    return constants


def _header_dimension(
    place: int, block: Block, roles: Roles, figures: Mapping[int, ColumnLabels]
) -> Dimension:
    """For the words of one header row that are no sex, year or age, such as Urban and Rural."""
    rows = sorted({row for each in figures.values() for row in each.others})
    name = HEADER if place == rows[0] else f"{HEADER} {rows.index(place) + 1}"
    in_stub = [block.head.iloc[place][column] for column in roles.labels]
    title = next((text for text in in_stub if text and text not in roles.titles.values()), "")
    return replace(dimension_called(name, title), in_header=True)


def _stub(
    body: pd.DataFrame, roles: Roles, expected: Columns
) -> tuple[dict[str, pd.Series], dict[str, Dimension], dict[int, str]]:
    """The columns of labels by their new names, the dimensions among them, and those names."""
    places = dict(roles.keys)
    dimensions = {}
    for column, meaning in roles.further.items():
        title = roles.titles[column]
        if title == IGNORE:
            continue
        is_unique = bool(title) and list(map(key, roles.titles.values())).count(key(title)) == 1
        dimension = dimension_called(title if is_unique else column + 1, title, meaning, expected)
        places[column] = dimension.column
        dimensions[dimension.column] = dimension
    return {name: body[column] for column, name in places.items()}, dimensions, places


def _lengthened(
    stub: pd.DataFrame,
    body: pd.DataFrame,
    parts: Mapping[tuple[tuple[str, object], ...], Mapping[str, int]],
) -> pd.DataFrame:
    """`parts` has, for each set of labels across, the column of each measure."""
    rows = np.tile(np.arange(len(stub)), len(parts))
    cells = stub.iloc[rows].copy()
    across = pd.DataFrame([dict(part) for part in parts])
    for name in across:
        repeated = across[name].repeat(len(stub))
        cells[name] = (repeated if name == "scale" else repeated.fillna("").astype("str")).array
    blank = pd.Series("", body.index, dtype="str")
    for measure in dict.fromkeys(name for columns in parts.values() for name in columns):
        pieces = [body[each[measure]] if measure in each else blank for each in parts.values()]
        cells[measure] = pd.concat(pieces).array
    return cells


def melted(block: Block, names: Names, relabelling: Relabelling, account: Account) -> Melted:
    expected = names.expected
    block = replace(block, head=relabelling.in_header(block.head))
    roles = column_roles(block, names, account)
    lacks_sex = "sex" in expected.keys and "sex" not in roles.keys.values() and not names.source.sex
    head = block.head[roles.figures]
    if "age" in roles.keys.values():
        head = with_numbered_weeks(head, account)
    figures = column_labels(head, names, lacks_sex=lacks_sex)
    roles, figures = chosen_figures(block, roles, figures, expected, account)
    banner = [line_of(cells) for cells in block.banner.to_numpy().tolist()]

    body = block.body
    is_data = data_rows(body, roles.keys, list(figures))
    _check_no_spill(block, roles, is_data, names)
    last = np.flatnonzero(is_data).max(initial=-1)
    notes = [line_of(cells) for cells in body.iloc[last + 1 :].head(50).to_numpy().tolist()]
    label_titles = {column: roles.titles[column] for column in roles.labels}
    body = relabelling.in_labels(body, label_titles, roles.keys | _named(roles))

    across = {name for each in figures.values() for name in each.keys}
    given = {*roles.keys.values(), *across}
    wanted = [
        name
        for name in ("sex", "year")
        if name not in given and (name in expected.keys or "date" in expected.keys)
    ]
    age_column = next((column for column, name in roles.keys.items() if name == "age"), None)
    body, sections = section_labels(body, is_data, banner, age_column, wanted, account)
    body = filled_down(body, is_data, _carried_columns(roles), account)
    body = body.assign(**{f"section {name}": texts for name, texts in sections.items()})[is_data]
    body = _with_marked_totals(without_ignored(body, roles.labels, account), roles)
    if age_column is not None and labels.are_totals(body[age_column]).sum() > 1:
        body[age_column] = with_named_subtotals(body[age_column].tolist())
    body = without_derived_rows(body, [c for c, n in roles.keys.items() if n != "region"], account)

    stub, dimensions, places = _stub(body, roles, expected)
    for name in sections:
        texts = body[f"section {name}"].astype("str")
        if name in wanted:
            stub[name] = texts
        else:
            stub_title = roles.titles[age_column] if age_column is not None else ""
            section = section_dimension(name, stub_title, texts.unique().tolist())
            stub[section.column], dimensions[section.column] = texts, section
    cells = pd.DataFrame(stub, index=body.index)
    lacking = [name for name in wanted if name not in cells]
    cells = cells.assign(**_corner_labels(block, roles, lacking))
    for column, name in roles.keys.items():
        if name == "sex":
            sexes = sexes_of_column(roles.sample[column], expected.count)
            # Letters are left as they are, since M can be told only beside its partner.
            later = labels.sex_meanings(sexes, account.titles)
            strange = {text: sex for text, sex in sexes.items() if text not in later}
            cells["sex"] = cells["sex"].replace(strange) if strange else cells["sex"]

    header_rows = sorted({place for each in figures.values() for place in each.others})
    of_header = {place: _header_dimension(place, block, roles, figures) for place in header_rows}
    dimensions |= {each.column: each for each in of_header.values()}
    parts: dict[tuple[tuple[str, object], ...], dict[str, int]] = {}
    for column, each in figures.items():
        part: dict[str, object] = {name: text for name, text in each.keys.items()}
        part |= {of_header[place].column: text for place, text in each.others.items()}
        if expected.count:
            part |= {"scale": each.scale} if each.scale else {}
            part |= {"as_of": each.as_of} if each.as_of else {}
        columns = parts.setdefault(tuple(sorted(part.items())), {})
        measure = each.measure or ""
        if measure in columns:
            _check_alike(body, columns[measure], column, measure, figures, account)
        columns.setdefault(measure, column)
    if parts:
        cells = _lengthened(cells, body, parts)
    if across:
        account.say(
            "understood.across",
            "{names} across the columns",
            names=join(" and ", map(term, sorted(across))),
        )
    _tell_columns(roles, figures, across, account)
    is_measure_named = any(
        each.is_hinted or heading(each.title).measure for each in figures.values()
    )
    return Melted(cells, dimensions, roles.titles, places, banner, notes, is_measure_named)


def _named(roles: Roles) -> dict[int, str]:
    return {column: name for column, name in roles.further.items() if name}


def _check_alike(
    body: pd.DataFrame,
    first: int,
    second: int,
    measure: str,
    figures: Mapping[int, ColumnLabels],
    account: Account,
) -> None:
    """Two columns with the same labels do no harm if they have the same figures."""
    title = figures[second].title
    column = say(
        "column.numbered_and_titled",
        "column {number} ({title})",
        number=second + 1,
        title=title,
    )
    if body[first].equals(body[second]):
        account.leave_out(
            column,
            say("left_out.repeats", "it repeats column {number}", number=first + 1),
        )
        return
    are_rates = [body[c].str.match(r"0[.,٫]\d").mean() > 0.5 for c in (first, second)]
    if are_rates == [False, True]:
        why = say(
            "left_out.fractions",
            "it has fractions, beside the counts in column {number}",
            number=first + 1,
        )
        account.leave_out(column, why)
        return
    if figures[second].keys:
        columns = [c for c in body.columns if isinstance(c, int) and c != ADDED_COLUMN]
        kept = [column + 1 for column in columns if column != second]
        remedy = f"Correct the header, or leave one out with {account.hint('use_columns', kept)}"
    else:
        remedy = f"Name the right one, as in {account.hint('columns', {measure: first + 1})}"
    raise InputError(f"columns {first + 1} and {second + 1} are both for {title}. {remedy}.")


def _tell_columns(
    roles: Roles, figures: Mapping[int, ColumnLabels], across: set[str], account: Account
) -> None:
    used = {column: name for column, name in roles.keys.items() if roles.titles[column]}
    if not across:
        used |= {column: each.measure or "" for column, each in figures.items()}
    readings = [
        term(name)
        if key(roles.titles[column]) == key(name)
        else say(
            "understood.column_as",
            "{label} as {meaning}",
            label=roles.titles[column] or column + 1,
            meaning=term(name),
        )
        for column, name in sorted(used.items())
    ]
    if readings:
        account.say("understood.columns", "columns {readings}", readings=join(", ", readings))
    sexes = {each.title.split(" / ")[-1]: each.keys.get("sex") for each in figures.values()}
    for title, sex in list(sexes.items())[:4]:
        if sex and len(sexes) <= 4 and sex not in key(title):
            account.say("understood.as", "{label} as {meaning}", label=title, meaning=term(sex))
