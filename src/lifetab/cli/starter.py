"""`lifetab init`: a settings file and empty inputs to start from."""

import glob
import os
from collections.abc import Sequence
from pathlib import Path

from lifetab.errors import InputError
from lifetab.plumbing.bundle import BUNDLE, SETTINGS_FILE

TEMPLATES = {
    "deaths": "year,sex,age,deaths",
    "population": "year,sex,age,population",
    "census": "date,sex,age,population",
    "births": "year,sex,births",
    "child_mortality": "year,sex,5q0",
}
# A name that ends so was meant for a file, and not for a new folder.
_SUFFIXES_OF_DATA = (
    ".csv .tsv .txt .xlsx .xls .ods .parquet .zip .gz .px .json .xml .html .sav .dta .dbf"
)


def expanded(paths: Sequence[Path]) -> list[Path]:
    """A pattern such as `data/*` reaches us as it is on Windows, and in quotes anywhere."""
    found = []
    for path in paths:
        if not {"*", "?"} & set(str(path)) or os.path.lexists(path):
            found.append(path)
            continue
        matches = glob.glob(str(path).replace("[", "[[]"))  # noqa: PTH207
        if not matches:
            raise InputError(f"{path}: no file matches.")
        found += map(Path, sorted(matches))
    return found


def names_a_folder(paths: Sequence[Path]) -> bool:
    """Whether the arguments of `init` are one folder, which need not exist yet, and not files."""
    if len(paths) != 1 or paths[0].is_file():
        return False
    return paths[0].is_dir() or paths[0].suffix.lower() not in _SUFFIXES_OF_DATA.split()


def new_settings_file(folder: Path) -> Path:
    settings = folder / SETTINGS_FILE
    if settings.exists() or settings.is_symlink():
        raise InputError(
            f"{settings} exists and was left as it is. Name another folder, or remove it."
        )
    return settings


def write_starter(folder: Path) -> None:
    settings = new_settings_file(folder)
    (folder / "data").mkdir(parents=True, exist_ok=True)
    settings.write_bytes((BUNDLE / "config" / "starter.yaml").read_bytes())
    print(f"Wrote {settings}")
    for name, header in TEMPLATES.items():
        path = folder / "data" / f"{name}.csv"
        if not path.exists():
            path.write_bytes(f"{header}\n".encode())
            print(f"Wrote {path}")
    print("Fill in or replace the files in data/, then run `lifetab check` and `lifetab run`.")
