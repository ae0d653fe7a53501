"""Whether two systems published the same figures, in the folders that scenario.py left.

    python tests/windows/compare.py FIRST SECOND

Every published file is compared, once unpacked, and must be the same text. There is one exception.
The systems' exp and log differ in the last bit, so a figure that lies on the edge between two
roundings can be printed a unit apart. That passes only if the releases' unrounded tables show it,
and each such figure is printed. This shares no code with `lifetab verify`, which is also on trial.
"""

import base64
import gzip
import hashlib
import json
import re
import sys
import zipfile
from decimal import Decimal
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)")
PACKED = re.compile(r"H4sI[A-Za-z0-9+/=]+")  # the report's figures: gzip in base64
# Both are in units of the last printed digit. The unrounded figures may be this far apart,
MOST_NOISE = 1e-3
# and the edge lies this far below a half, since lifetab first rounds to a millionth.
EDGE = 5e-7
# Significant digits are rounded from a figure that has been rounded to 11 decimals, which moves
# their edge by this much, one way or the other. It is in the figure's own unit.
FIRST_ROUNDING = 5e-12


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path for path in paths}


def text_of(path, python):
    """Less what must differ: how it is packed, Python's version, and other files' checksums."""
    if path.suffix == ".parquet":
        return pd.read_parquet(path).to_csv(index=False)
    if path.suffix == ".xlsx":
        with zipfile.ZipFile(path) as book:
            parts = (f"{name}\n{book.read(name).decode()}" for name in book.namelist())
            return "\n".join(parts).replace("<row ", "\n<row ").replace(python, "")
    text = path.read_bytes().decode()
    if path.name == "datapackage.json":
        for resource in json.loads(text)["resources"]:
            digest = hashlib.sha256((path.parent / resource["path"]).read_bytes()).hexdigest()
            text = text.replace(digest, "right")
    if path.suffix == ".html":
        text = PACKED.sub(lambda block: gzip.decompress(base64.b64decode(block[0])).decode(), text)
        text = text.replace(python, "")
    return text


class Comparison:
    def __init__(self, first, second):
        self.releases = [first / "release", second / "release"]
        self.manifests = [json.loads((r / "manifest.json").read_bytes()) for r in self.releases]
        self.tipped, self.faults = [], []

    @cached_property
    def unrounded(self):
        """Every figure of the releases' tables, in a row for each system."""
        rows = []
        for release in self.releases:
            tables = (pd.read_parquet(path) for path in sorted(release.glob("tables/*/*.parquet")))
            columns = (table.select_dtypes(float).to_numpy(float).ravel() for table in tables)
            rows.append(np.concatenate(list(columns)))
        return np.array(rows)

    def behind(self, one, other):
        """The unrounded pair that shows two printed numbers to be one figure, if there is one."""
        one, other = Decimal(one).normalize(), Decimal(other).normalize()
        unit = Decimal(10) ** min(one.as_tuple().exponent, other.as_tuple().exponent)
        if abs(one - other) != unit:
            return None
        half = float((one + other) / 2)
        beyond_half = np.sign(half) * (self.unrounded - half) / float(unit)
        nearer_zero, further = beyond_half if abs(one) < abs(other) else beyond_half[::-1]
        for edge in (-EDGE, -FIRST_ROUNDING / float(unit), FIRST_ROUNDING / float(unit)):
            is_it = (nearer_zero < edge) & (further >= edge) & (further - nearer_zero <= MOST_NOISE)
            if is_it.any():
                return self.unrounded[:, is_it.argmax()].tolist()
        return None

    def compare_lines(self, place, lines):
        one, other = (NUMBER.split(line) for line in lines)
        # The numbers are at the odd places, and the text between them at the even.
        if one[::2] != other[::2]:
            self.faults.append(f"{place}: {lines[0][:150]!r} against {lines[1][:150]!r}")
            return
        for pair in zip(one[1::2], other[1::2], strict=True):
            if pair[0] == pair[1]:
                continue
            said, figures = f"{place}: {pair[0]} against {pair[1]}", self.behind(*pair)
            if figures is None:
                self.faults.append(said)
                return
            self.tipped.append(f"{said}, rounded from {figures[0]!r} and {figures[1]!r}")

    def compare_folders(self, folders):
        """Returns how many files there are, and how many of them have the same bytes."""
        first, second = map(files_in, folders)
        if not first:
            self.faults.append(f"{folders[0]} is empty")
        self.faults += [f"{name}: on one system only" for name in first.keys() ^ second.keys()]
        same = 0
        for name in sorted(first.keys() & second.keys()):
            if first[name].read_bytes() == second[name].read_bytes():
                same += 1
                continue
            one, other = (
                text_of(files[name], manifest["software"]["python"]).split("\n")
                for files, manifest in zip((first, second), self.manifests, strict=True)
            )
            if len(one) != len(other):
                self.faults.append(f"{name}: {len(one)} lines against {len(other)}")
                continue
            for number, lines in enumerate(zip(one, other, strict=True), start=1):
                if lines[0] != lines[1] and len(self.faults) < 20:
                    self.compare_lines(f"{name}, line {number}", lines)
        return len(first), same

    def compare_origins(self):
        one, other = self.manifests
        for name in ("inputs", "settings"):
            if one[name] != other[name]:
                self.faults.append(f"manifest.json: the {name} differ")
        if one["software"]["lifetab code"] != other["software"]["lifetab code"]:
            self.faults.append("manifest.json: lifetab's code differs")


def main(first, second):
    comparison = Comparison(first, second)
    comparison.compare_origins()
    has_printed = (first / "printed").exists() or (second / "printed").exists()
    for folder in ["release/publish", *["printed"] * has_printed]:
        count, same = comparison.compare_folders([first / folder, second / folder])
        print(f"{folder}: {same} of {count} files have the same bytes.")
    for line in comparison.tipped:
        print(f"On the edge of a rounding: {line}")
    for line in comparison.faults:
        print(f"DIFFERENT: {line}")
    if comparison.faults:
        return 1
    print("Every other figure is the same." if comparison.tipped else "Every figure is the same.")
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:])))
