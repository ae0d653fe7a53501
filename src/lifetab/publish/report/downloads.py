"""The links to the publication's other files, made from the files that it really holds."""

from collections.abc import Iterable, Mapping
from pathlib import PurePosixPath
from typing import NamedTuple

from lifetab.publish.labels import region_code

_WORKBOOK = "life_tables.xlsx"


class Download(NamedTuple):
    path: str
    description: str


class Downloads(NamedTuple):
    main: list[Download]  # what most readers want
    others: list[Download]
    by_region: dict[str, dict[str, list[str]]]  # then by the folder's description


def _description(path: str, words: Mapping[str, Mapping[str, str]]) -> str:
    """The file's own, or its folder's; or else only what kind of file it is."""
    file, described = PurePosixPath(path), words["main_files"] | words["files"]  # type: ignore[operator]
    kinds = words["kinds_of_file"]
    return described.get(file.parts[0], kinds.get(file.suffix.lstrip("."), kinds["other"]))


def downloads(
    files: Iterable[str], regions: list[str], words: Mapping[str, Mapping[str, str]]
) -> Downloads:
    if not regions:
        # The workbook keeps its name when it holds no life table, but is then not featured.
        main_files = {name: text for name, text in words["main_files"].items() if name != _WORKBOOK}
        words = {**words, "main_files": main_files}
    # A file's name may shorten or break up a region's letters, but it keeps the checksum.
    checksums = {region: region_code(region).rpartition("_")[2] for region in regions}
    places = {name: place for place, name in enumerate([*words["main_files"], *words["files"]])}
    found = Downloads([], [], {})
    for path in sorted(files, key=lambda path: (places.get(path, len(places)), path)):
        description = _description(path, words)
        # A country's thousands of files in folders are offered a region at a time.
        owner = next((region for region, checksum in checksums.items() if checksum in path), None)
        if owner:
            found.by_region.setdefault(owner, {}).setdefault(description, []).append(path)
        elif path in words["main_files"]:
            found.main.append(Download(path, description))
        else:
            found.others.append(Download(path, description))
    return found
