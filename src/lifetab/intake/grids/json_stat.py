"""JSON-stat, as a dataset of version 2.0 or a bundle of version 1.

The format is described at json-stat.org. It is read here because pyjstat, the usual library,
sets no limit on the size of a cube and takes text for an address to fetch.
"""

import json
from typing import Any

from lifetab.errors import InputError
from lifetab.intake.grids.cells import Grid, number_text
from lifetab.intake.grids.cubes import NO_FIGURE, Dimension, cube_grid, cube_size
from lifetab.intake.grids.members import chosen_member
from lifetab.phrases import say

_DAMAGED = "this JSON-stat file is damaged or cut short: {}. Download it again."


def _is_dataset(item: Any) -> bool:
    return isinstance(item, dict) and "dimension" in item and "value" in item


def _datasets(document: Any) -> dict[str, dict]:
    """By name. A collection may hold its datasets, or only their addresses, which are not used."""
    if _is_dataset(document):
        return {"dataset": document}
    if not isinstance(document, dict):
        return {}
    if document.get("class") == "collection":
        items = document.get("link", {}).get("item", [])
        document = {str(number): item for number, item in enumerate(items, 1)}
    return {name: item for name, item in document.items() if _is_dataset(item)}


def _dimension(name: str, described: dict) -> Dimension:
    category = described["category"]
    labels = category.get("label") or {}
    index = category.get("index", list(labels))
    if isinstance(index, dict):
        if sorted(index.values()) != list(range(len(index))):
            raise InputError(_DAMAGED.format(f"the categories of {name} are misnumbered"))
        index = sorted(index, key=index.__getitem__)
    codes = [str(code) for code in index]
    if len(set(codes)) < len(codes):
        raise InputError(_DAMAGED.format(f"{name} has a category twice"))
    texts = [str(labels.get(code) or code) for code in codes]
    given = [(category.get("unit") or {}).get(code, {}) for code in codes]
    units = [str(unit.get("label") or unit.get("base") or "") for unit in given]
    return Dimension(str(described.get("label") or name), texts, codes, [name], units)


def _text(value: Any) -> str:
    if value is None:
        return NO_FIGURE
    return number_text(value) if isinstance(value, float) else str(value)


def _values(given: list | dict, size: int) -> list[str]:
    """A sparse cube lists only the cells that have a figure, by their positions."""
    if isinstance(given, list):
        if len(given) != size:
            problem = f"it has {len(given):,} values for {size:,} cells"
            raise InputError(_DAMAGED.format(problem))
        return [_text(value) for value in given]
    values = [NO_FIGURE] * size
    for position, value in given.items():
        if not 0 <= int(position) < size:
            raise InputError(_DAMAGED.format("a value lies outside its dimensions"))
        values[int(position)] = _text(value)
    return values


def _dataset_grid(dataset: dict) -> Grid:
    described = dataset["dimension"]
    layout = dataset if "id" in dataset else described  # version 1 has it among the dimensions
    dimensions = [_dimension(name, described[name]) for name in layout["id"]]
    if [len(each.labels) for each in dimensions] != [int(size) for size in layout["size"]]:
        raise InputError(_DAMAGED.format("its sizes are not those of its dimensions"))
    size = cube_size(dimensions)
    if size == 0:
        raise InputError("this JSON-stat file has no cells. Download it with more selected.")
    grid = cube_grid(dimensions, _values(dataset["value"], size), "JSON-stat")
    if dataset.get("label"):
        grid.titles.insert(0, str(dataset["label"]))
    return grid


def json_stat_grid(text: bytes, member: str | None) -> Grid:
    """From UTF-8. `member` names one dataset of a bundle."""
    try:
        datasets = _datasets(json.loads(text))
        if not datasets:
            raise InputError(
                "it is JSON, but holds no JSON-stat dataset. Download it as JSON-stat or as CSV."
            )
        names = list(datasets)
        name = names[0] if len(names) == 1 else chosen_member(names, member, "datasets")
        grid = _dataset_grid(datasets[name])
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(_DAMAGED.format(f"line {error.lineno} is not JSON")) from None
    except (AttributeError, KeyError, OverflowError, RecursionError, TypeError, ValueError):
        raise InputError(_DAMAGED.format("its dimensions are not described in full")) from None
    if len(names) > 1:
        grid.understood.insert(
            0, say("understood.dataset", "dataset {name}, of {count}", name=name, count=len(names))
        )
    return grid
