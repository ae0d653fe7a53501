"""Vega, the library that draws the report's charts, and the licences that must go with it.

Snakemake ships both as files, for its own reports, so the charts need no package of their own.
"""

from collections import defaultdict
from importlib import metadata
from pathlib import Path

# In the order in which they must run: each uses those before it.
_SCRIPTS = ("vega", "vega-lite", "vega-embed")
# The rest of what Snakemake ships for its reports. None of it is in our page.
_NOT_OF_VEGA = ("heroicons", "prop-types", "pygments", "react", "snakemake", "tailwindcss")


def _shipped() -> Path:
    """It has a folder for each library. We do not import Snakemake to find it, as that is slow."""
    folder = Path(str(metadata.distribution("snakemake").locate_file("snakemake/assets/data")))
    for name in _SCRIPTS:
        if not (folder / name / f"{name}.js").is_file():
            raise FileNotFoundError(
                f"{folder} has no {name}.js, which the report's charts need. Install the version"
                " of Snakemake that requirements.lock names, with pip."
            )
    return folder


def charts_library() -> str:
    """The scripts as one, to put in the page."""
    folder = _shipped()
    return "\n".join((folder / name / f"{name}.js").read_text("utf-8") for name in _SCRIPTS)


def charts_notices() -> str:
    """The licence of each script, and of each library within them."""
    libraries_under = defaultdict(list)  # Many have the same text, which is given once.
    # Sorted as text, since Windows would put paths in another order.
    for path in sorted(_shipped().glob("*/*"), key=Path.as_posix):
        library = path.parent.name
        if library not in _NOT_OF_VEGA and path.name.startswith(("LICENSE", "NOTICE")):
            libraries_under[path.read_text("utf-8").strip()].append(library)
    parts = ["This page holds Vega, Vega-Lite and Vega-Embed, with the libraries that they use."]
    for licence, libraries in libraries_under.items():
        parts.append(f"== {', '.join(libraries)} ==\n\n{licence}")
    return "\n\n".join(parts) + "\n"
