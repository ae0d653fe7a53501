"""The software that results depend on."""

import platform
from functools import cache
from importlib import metadata

from lifetab import __version__
from lifetab.plumbing.bundle import BUNDLE, PACKAGE
from lifetab.plumbing.digests import digest, tree_digests

LIBRARIES = (
    "numpy",
    "scipy",
    "pandas",
    "pyarrow",
    "pandera",
    "pydantic",
    "jdatetime",
    "jinja2",
    "splink",
    "duckdb",
    "python-calamine",
    "xlsxwriter",
    "vl-convert-python",
    "fontpkg-noto-sans-arabic",
    "snakemake",
)


@cache
def software() -> dict[str, str]:
    """Versions; and a digest of our own code, since that can change within one."""
    folders = (PACKAGE, BUNDLE / "scripts", BUNDLE / "schemas", BUNDLE / "workflow" / "rules")
    code = digest([tree_digests(folder, skip="__pycache__") for folder in folders])
    return {
        "lifetab": __version__,
        "lifetab code": code[:16],
        "python": platform.python_version(),
    } | {name: metadata.version(name) for name in LIBRARIES}
