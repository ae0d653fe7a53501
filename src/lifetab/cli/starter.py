"""`lifetab init`: a settings file and empty inputs to start from."""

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


def write_starter(folder: Path) -> None:
    settings = folder / SETTINGS_FILE
    if settings.exists():
        raise InputError(
            f"{settings} exists and was left as it is. Name another folder, or remove it."
        )
    (folder / "data").mkdir(parents=True, exist_ok=True)
    settings.write_bytes((BUNDLE / "config" / "starter.yaml").read_bytes())
    print(f"Wrote {settings}")
    for name, header in TEMPLATES.items():
        path = folder / "data" / f"{name}.csv"
        if not path.exists():
            path.write_text(f"{header}\n")
            print(f"Wrote {path}")
    print("Fill in or replace the files in data/, then run `lifetab check` and `lifetab run`.")
