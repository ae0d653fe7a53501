"""From a grid to a long table of text under our column names."""

import re
from collections.abc import Mapping

import pandas as pd

from lifetab.errors import InputError
from lifetab.findings import some
from lifetab.intake.files import Located
from lifetab.intake.grid import Grid
from lifetab.intake.labels import is_total
from lifetab.intake.layout import Layout
from lifetab.intake.text import quoted, tidy
from lifetab.intake.vocabulary import HEADERS, header_key, key
from lifetab.intake.wide import is_label_row, lengthened

_SEARCHED_ROWS = 50
_FOOTNOTE = re.compile(r"(?i)(sources?|notes?|منبع|م[اأ]خذ|توضیح\w*) ?:|[*#†] ?\w|```")


class MissingColumn(InputError):
    """The file may still be of another layout."""


def _known_headers(layout: Layout, hints: Mapping[str, str]) -> dict[str, str]:
    if strange := set(hints) - set(layout.columns):
        raise InputError(
            f"`columns` names {', '.join(sorted(strange))}; this input has"
            f" {', '.join(layout.columns)}."
        )
    usual = {key(name): name for name in layout.columns} | HEADERS
    wanted = {*layout.columns, *["count"] * bool(layout.count)} - set(hints)
    return {text: name for text, name in usual.items() if name in wanted} | {
        header_key(theirs): ours for ours, theirs in hints.items()
    }


def _header_rows(
    cells: pd.DataFrame, names: pd.DataFrame, wanted: list[int] | None, complete: set[str]
) -> list[int]:
    """Places in `cells`: the row that names the most columns, and label rows next to it."""
    if wanted:
        if not (
            places := [
                place for place, row in enumerate(cells.index[: max(wanted) + 1]) if row in wanted
            ]
        ):
            raise InputError("the rows in `header_rows` are empty.")
        return places
    counts = names.nunique(axis=1).to_numpy()
    first = last = int(counts.argmax())
    if complete <= set(names.iloc[first]):
        return [first]
    own = names.iloc[first].notna()
    while first > 0 and is_label_row(cells.iloc[first - 1][~own]):
        first -= 1
    while (
        last + 1 < len(names)
        and ((cells.iloc[last + 1] == "") | names.iloc[last + 1].notna())[own].all()
        and is_label_row(cells.iloc[last + 1][~own])
    ):
        last += 1
    return list(range(first, last + 1))


def _filtered(
    body: pd.DataFrame, header: pd.Series, where: Mapping[str, str | list[str]]
) -> pd.DataFrame:
    for name, wanted in where.items():
        columns = header.index[header.map(key) == key(name)]
        if len(columns) != 1:
            raise InputError(
                f"`where` names the column {name}, which the header does not have exactly once."
            )
        allowed = {key(value) for value in ([wanted] if isinstance(wanted, str) else wanted)}
        body = body[
            body[columns[0]].isin(
                [text for text in body[columns[0]].unique() if key(text) in allowed]
            )
        ]
        if body.empty:
            raise InputError(f"no row has that {name}. Correct `where`.")
    return body


def _one_column_each(named: pd.Series, body: pd.DataFrame, layout: Layout) -> pd.Series:
    if layout.count:
        named = (
            named[named != "count"]
            if layout.count in set(named)
            else named.replace("count", layout.count)
        )
    for name in named[named.duplicated()].unique():
        # Beside a province, a country adds nothing; and an `Area` with totals is urban or rural.
        rivals = named.index[named == name]
        places = [
            column
            for column in rivals
            if name == "region" and not any(map(is_total, body[column].unique()))
        ]
        varied = [column for column in places if body[column].nunique() > 1] or places[:1]
        if len(varied) != 1:
            raise InputError(
                f"two columns could be `{name}`. Remove one, or name the right one with `columns:"
                f" {{{name}: ...}}`."
            )
        named = named.drop(rivals.difference(varied))
    return named


def _without_breakdowns(
    body: pd.DataFrame, others: pd.Series, understood: list[str]
) -> pd.DataFrame:
    """For a further column, such as urban or rural, whose total is there already."""
    for column, name in others[others != ""].items():
        values = body[column].value_counts()
        totals = [text for text in values.index[:200] if is_total(text)]
        if len(totals) == 1 and 1 < len(values) <= 200 and values[totals[0]] > 1:
            body = body[body[column] == totals[0]]
            understood.append(f"only the rows whose {name} is {totals[0]}")
    return body


def _without_notes(
    body: pd.DataFrame, header: pd.Series, named: pd.Series, personal: bool
) -> pd.DataFrame:
    """Drops footnotes, section titles, lines of units, and the header where it is repeated."""
    marker = body.index[body.iloc[:, 0] == "footnoteSeqID"]
    body = body[body.index < marker[0]] if len(marker) else body
    filled = sum((body[column] != "").to_numpy(int) for column in body)
    data = [column for column, name in named.items() if name not in ("region", "sex")]
    suspects = body[
        (filled <= 2)
        | (body[named.index[0]] == header[named.index[0]]).to_numpy()
        | (body.index == body.index.min())
    ]

    def is_note(row: pd.Series) -> bool:
        texts = [tidy(cell) for cell in row if cell]
        numbers = [text for text in texts if re.fullmatch(r"[-+<\d.,٫٬ /]*\d[-+\d.,٫٬ /]*", text)]
        if (
            row.equals(header)
            or _FOOTNOTE.match(texts[0])
            or (len(texts) > 2 and not personal and not re.search(r"\d", "".join(texts)))
        ):
            return True
        return (
            len(texts) <= (1 if personal else 2)
            and not numbers
            and not (personal and row[data].ne("").any() and len(texts[0]) < 20)
        )

    notes = [row for row, cells in suspects.head(10_000).iterrows() if is_note(cells)]
    return body.drop(index=notes) if notes else body


def _with_constants(table: pd.DataFrame, file: Located, layout: Layout) -> pd.DataFrame:
    for name in layout.keys:
        if (constant := getattr(file.source, name, None)) is None:
            continue
        if constant == "from_name":
            if (
                len(
                    years := set(
                        re.findall(r"(?<!\d)(?:1[2-9]|2[01])\d\d(?!\d)", tidy(file.path.name))
                    )
                )
                != 1
            ):
                raise InputError("`year: from_name` needs exactly one year in the file's name.")
            constant = years.pop()
        if name in table and (table[name].nunique() > 1 or name == "sex"):
            raise InputError(
                f"`{name}` is both a column and a setting of this input. Remove the setting, or"
                " pick rows with `where`."
            )
        table[name] = str(constant)
    return table


def _filled_down(table: pd.DataFrame, understood: list[str]) -> pd.DataFrame:
    """A region, year or sex that is written only at the top of its block."""
    for name in {"region", "year", "date", "sex"} & set(table):
        blank = table[name] == ""
        if len(table) and blank.mean() >= 0.5 and not blank.iloc[0]:
            table[name] = table[name].mask(blank).ffill()
            understood.append(f"each {name} carried down its block")
    return table


def long_cells(grid: Grid, file: Located, layout: Layout) -> pd.DataFrame:
    """Indexed by row number, which repeats if the file was wide."""
    source, cells, understood = file.source, grid.cells, []
    if source.use_columns:
        cells = cells.iloc[
            :, [place - 1 for place in source.use_columns if place <= cells.shape[1]]
        ]
    known = _known_headers(layout, source.columns)
    head = cells.head(max([_SEARCHED_ROWS, *(source.header_rows or ())]))
    # Lx, the years lived, differs from lx only by its case.
    years_lived = "Lx" if {"lx", "Lx"} <= set(head.to_numpy().ravel()) else None
    names = head.map(
        {
            cell: None if cell == years_lived else known.get(header_key(cell))
            for cell in set(head.to_numpy().ravel())
        }.get
    )
    required = {
        name
        for name in layout.columns
        if name in source.columns or not (name in layout.optional or getattr(source, name, None))
    }
    places = _header_rows(cells, names, source.header_rows, required)
    header, body = cells.iloc[places], cells.iloc[places[-1] + 1 :]
    titles = header.mask(header == "").ffill().iloc[-1].fillna("")
    understood.append(f"header in row {' and '.join(map(str, header.index.unique()))}")
    body = _filtered(body, titles, source.where)
    named = names.iloc[places].ffill().iloc[-1].dropna()
    if named.empty:
        raise MissingColumn(
            f"no header was found. It should name {', '.join(sorted(required) or layout.columns)};"
            " `columns` and `header_rows` help with other words."
        )
    body = _without_notes(body, header.iloc[-1], named, layout.personal)
    named = _one_column_each(named, body, layout)
    others = header.columns.difference(named.index)
    table = body[named.index].set_axis(named.to_list(), axis=1)
    wide = None
    if required - set(table) and layout.values:
        keys = table[[name for name in table if name in layout.keys]]
        spread = header.columns.difference(named.index[named.isin(layout.keys)])
        wide = lengthened(
            header[spread],
            body[spread],
            keys if layout.personal else _filled_down(keys, understood),
            layout,
            understood,
        )
    if wide is None:
        beyond = body.iloc[:, titles.to_numpy().astype(bool).nonzero()[0].max() + 1 :]
        if grid.separator and (spilled := (beyond != "").any(axis=1)).any():
            raise InputError(
                f"row {spilled.idxmax()} has more cells than the header. Put quotation marks around"
                " values that hold the separator."
            )
        if not layout.personal:
            table = _filled_down(
                _without_breakdowns(body, titles[others], understood)[named.index].set_axis(
                    named.to_list(), axis=1
                ),
                understood,
            )
    table = _with_constants(table if wide is None else wide, file, layout)
    missing = [name for name in layout.columns if name in required and name not in table]
    if missing or (layout.values and not set(layout.values) & set(table)):
        missing = missing or list(layout.values[:3])
        seen = (
            ""
            if layout.personal or named.size < 2
            else f"; row {header.index[-1]} has {some(map(quoted, titles[titles != '']), 12)}"
        )
        constant = f", or give `{missing[0]}` itself" if hasattr(source, missing[0]) else ""
        raise MissingColumn(
            f"no column for {', '.join(missing)}{seen}. Rename the header, or name it with"
            f" `columns: {{{missing[0]}: ...}}`{constant}."
        )
    grid.understood += [
        *understood,
        "columns "
        + ", ".join(
            name if key(titles[column]) == key(name) else f"{titles[column]} as {name}"
            for column, name in named.items()
        ),
    ]
    return table
