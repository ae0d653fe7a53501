"""From a grid to a long table of text under our column names."""

from dataclasses import dataclass, field, replace

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake.account import Account, listed
from lifetab.intake.columns import Columns
from lifetab.intake.files import Located
from lifetab.intake.grids.cells import Grid
from lifetab.intake.layouts import cues, titles
from lifetab.intake.layouts.blocks import Block, blocks_of
from lifetab.intake.layouts.compounds import with_keys_among_labels
from lifetab.intake.layouts.dimensions import Dimension
from lifetab.intake.layouts.further import settled
from lifetab.intake.layouts.header import (
    MOST_HEADER_ROWS,
    MissingColumn,
    Names,
    header_places,
)
from lifetab.intake.layouts.hints import (
    columns_called,
    doubt_exclusion,
    in_rows,
    no_row_has,
    rows_wanted,
    used_columns,
    with_constants,
)
from lifetab.intake.layouts.lacking import missing_column
from lifetab.intake.layouts.melting import Melted, melted
from lifetab.intake.layouts.nesting import unnested
from lifetab.intake.layouts.periods import dimension_with_years, with_years
from lifetab.intake.layouts.persons_table import persons_cells
from lifetab.intake.layouts.relabelling import Relabelling
from lifetab.intake.layouts.under_header import without_preliminaries, without_section_titles
from lifetab.intake.meanings.vocabulary import key
from lifetab.phrases import join, say, term


@dataclass(frozen=True)
class LongTable:
    cells: pd.DataFrame  # indexed by row number, which repeats if the file was wide
    dimensions: list[Dimension] = field(default_factory=list)  # those that remain to be added up
    remarks: list[str] = field(default_factory=list)  # the titles and the footnotes


def _required(expected: Columns, account: Account) -> set[str]:
    source = account.source
    required = set(source.columns) & set(expected.names)
    for name in expected.names:
        if name not in expected.optional and not getattr(source, name, None):
            required.add(name)
    return required


def _column_for(name: str | int, part: Melted, grid: Grid) -> tuple[str | None, dict[str, str]]:
    """The column of the long table that a hint names, and the codes of its labels."""
    for column in columns_called(name, part.titles, grid.other_titles):
        if column in part.places:
            return part.places[column], grid.codes.get(column, {})
    for column in part.cells:
        dimension = part.dimensions.get(column)
        called = [column] if dimension is None else [str(dimension.name), dimension.title]
        if key(str(name)) in map(key, called):
            return column, {}
    places = [column for column, each in part.dimensions.items() if each.role == "region"]
    return (places[0] if name == "region" and len(places) == 1 else None), {}


def _no_such_column(hint: str, name: str | int, part: Melted) -> InputError:
    called = [str(each.name) for each in part.dimensions.values()]
    called += [
        part.titles[column] or name for column, name in part.places.items() if name[0] != "+"
    ]
    return InputError(
        f"`{hint}` names the column {name}, which the file does not have. It has"
        f" {listed(called, 12)}."
    )


def _with_hints_applied(part: Melted, grid: Grid, account: Account) -> Melted:
    """`where`, `sum_over`, and `columns` where it names a header or the titles of sections."""
    cells, dimensions = part.cells, dict(part.dimensions)
    for name, wanted in account.source.where.items():
        column, codes = _column_for(name, part, grid)
        if column is None:
            raise _no_such_column("where", name, part)
        kept = rows_wanted(cells[column], wanted, codes)
        if not kept.any() and len(cells):
            raise no_row_has(name, wanted, cells[column])
        doubt_exclusion(name, wanted, cells[column], account)
        if not kept.all():
            others = listed(cells.loc[~kept, column].unique(), 4)
            account.leave_out(
                say(
                    "left_out.rows_where",
                    "the rows whose {name} is {labels}",
                    name=name,
                    labels=others,
                ),
                say("left_out.by_where", "`where` says so"),
            )
        cells = cells[kept]
        if column in dimensions and dimensions[column].role != "region":
            dimensions[column] = replace(dimensions[column], is_chosen=True)
    for summed in account.source.sum_over:
        column, _ = _column_for(summed, part, grid)
        if column not in dimensions:
            if column is not None:
                raise InputError(f"`sum_over` names {summed}, but each {column} is kept apart.")
            raise _no_such_column("sum_over", summed, part)
        dimension = dimensions[column]
        subject = dimension.subject if dimension.role == "parts" else None
        dimensions[column] = replace(dimension, role="parts", subject=subject, is_summed=True)
    for ours, theirs in account.source.columns.items():
        if f"+{theirs}" in dimensions and ours not in cells:
            cells = cells.rename(columns={f"+{theirs}": ours})
            del dimensions[f"+{theirs}"]
    return replace(part, cells=cells, dimensions=dimensions)


def _joined(parts: list[Melted]) -> Melted:
    if len(parts) == 1:
        return parts[0]
    cells = pd.concat([part.cells for part in parts])
    texts = cells.columns.difference(["scale"])
    cells[texts] = cells[texts].fillna("")
    return replace(
        parts[0],
        cells=cells,
        dimensions={name: each for part in parts for name, each in part.dimensions.items()},
        notes=[note for part in parts for note in part.notes],
    )


def _first_block(cells: pd.DataFrame, names: Names, account: Account) -> Block:
    kept = in_rows(cells.index, account.source)
    if not kept.any():
        raise InputError(f"it has no rows in {', '.join(account.source.rows)}. Correct `rows`.")
    # The header is the last one above the first row that is wanted, or it is among those rows.
    start = 0 if account.source.header_rows else max(int(kept.argmax()) - MOST_HEADER_ROWS, 0)
    required = _required(names.expected, account)
    try:
        places = [start + place for place in header_places(cells.iloc[start:], names, required)]
    except MissingColumn:
        if not start:
            raise
        start, places = 0, header_places(cells, names, required)
    if not account.source.header_rows:
        places = without_section_titles(cells, places)
    if places:
        account.say(
            "understood.header",
            "header in row {rows}",
            rows=join(" and ", map(term, cells.index[places].unique())),
        )
    end = places[-1] + 1 if places else 0
    body = cells.iloc[end:]
    if account.source.rows:
        account.say(
            "understood.rows", "{count:,} row(s) left out by `rows`", count=(~kept[end:]).sum()
        )
        body = body[kept[end:]]
    return Block(cells.iloc[start : places[0] if places else start], cells.iloc[places], body)


def long_table(grid: Grid, expected: Columns, calendar: Calendar, account: Account) -> LongTable:
    names, relabelling = Names(expected, account.source, grid), Relabelling.of(account)
    first = _first_block(relabelling.everywhere(used_columns(grid, account)), names, account)
    account.titles = first.head.to_numpy().ravel().tolist()
    banner: list[str] = []
    if expected.personal:
        cells = persons_cells(first.head, first.body, names, relabelling, account)
    else:
        parts = []
        for block in blocks_of(without_preliminaries(first, account), names):
            part = melted(unnested(block, names, account), names, relabelling, account)
            part = with_keys_among_labels(part, expected, account)
            banner = [*grid.titles, *part.banner]
            keyed = relabelling.in_keys(part.cells)
            for name in ("sex", "year"):
                if name == "sex" or not dimension_with_years(part.cells, part.dimensions, expected):
                    keyed = titles.with_titled_key(keyed, name, banner, expected, account)
            parts.append(replace(part, cells=keyed))
            if not set(expected.values) & set(keyed):
                lacking = [name for name in expected.values if name not in expected.optional]
                lacking = lacking or list(expected.values[:3])
                raise missing_column(lacking, block, names, [], account)
        if len(parts) > 1:
            account.say("understood.blocks", "{count} blocks", count=len(parts))
        whole = _with_hints_applied(_joined(parts), grid, account)
        banner = [*grid.titles, *whole.banner]
        cells, dimensions = with_years(whole.cells, whole.dimensions, expected, calendar, account)
    relabelling.report_unused()

    given = {name for name in expected.keys if getattr(account.source, name, None)}
    required = _required(expected, account) - given
    lacking = [name for name in expected.names if name in required and name not in cells]
    if lacking:
        raise missing_column(lacking, first, names, banner, account)
    if expected.personal or cells.empty:
        return LongTable(with_constants(cells, expected, account))
    cells, to_add = settled(cells, dimensions, expected, account)
    if expected.count:
        cells = titles.with_titled_units(cells, banner, whole.notes, expected, account)
        if not whole.is_measure_named:
            titles.check_not_rates(cells, banner, expected.count, account)
    return LongTable(with_constants(cells, expected, account), to_add, [*banner, *whole.notes])


def long_cells(
    grid: Grid, file: Located, expected: Columns, findings: Findings | None = None
) -> pd.DataFrame:
    """The text of a file that has nothing to add up, indexed by row number."""
    account = Account(file)
    cells = long_table(grid, expected, cues.ANY_CALENDAR, account).cells
    grid.understood += account.understood
    if findings is not None:
        findings.items += account.findings.items
    return cells
