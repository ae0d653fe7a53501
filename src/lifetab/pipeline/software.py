"""The software that results depend on."""

import hashlib
import platform
import tomllib
from functools import cache
from importlib import metadata
from typing import Any

from lifetab import __version__
from lifetab.pipeline.stages import STAGES
from lifetab.plumbing.bundle import BUNDLE, PACKAGE
from lifetab.plumbing.digests import digest
from lifetab.releases.litter import is_litter

# A new version of one of these reruns the stages. A release records all the others too.
LIBRARIES = (
    "numpy",
    "scipy",
    "pandas",
    "pyarrow",
    "pandera",
    "pydantic",
    "jdatetime",
    "jinja2",
    "rapidfuzz",
    "anyascii",
    "python-calamine",
    "xlsxwriter",
    "fontpkg-noto-sans-arabic",
    "snakemake",
)
_WORKFLOW = ("Snakefile", "workflow/rules/*.smk", "schemas/**/*.yaml")
_LEFT_BY_TOOLS = (".pyc", ".orig", ".rej", ".bak", "~")


def _is_ours(name: str) -> bool:
    is_hidden = any(part.startswith(".") or part == "__pycache__" for part in name.split("/"))
    return not (is_hidden or is_litter(name) or name.endswith(_LEFT_BY_TOOLS))


def code_files() -> dict[str, bytes]:
    """The package and its workflow, under the names that they have in a wheel."""
    paths = {}
    for path in PACKAGE.rglob("*"):
        if not path.is_relative_to(PACKAGE / "_bundle"):
            paths[f"lifetab/{path.relative_to(PACKAGE).as_posix()}"] = path
    # Only the rules' scripts: in a clone, the folder may hold the office's own too.
    scripts = [f"scripts/{rule.name}.py" for stage in STAGES.values() for rule in stage.rules]
    for pattern in (*_WORKFLOW, *scripts):
        for path in BUNDLE.glob(pattern):
            paths[f"lifetab/_bundle/{path.relative_to(BUNDLE).as_posix()}"] = path
    return {
        name: path.read_bytes()
        for name, path in sorted(paths.items())
        if _is_ours(name) and path.is_file()
    }


def code_digest(files: dict[str, bytes]) -> str:
    return digest({name: hashlib.sha256(file).hexdigest() for name, file in files.items()})[:16]


def project() -> dict[str, Any]:
    """From pyproject.toml itself: what pip noted of a clone goes out of date."""
    return tomllib.loads((BUNDLE / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def libraries() -> dict[str, str]:
    """The installed version of all that lifetab needs, and of all that those need in turn."""
    # Imported here, as every job imports this module and only a release calls this.
    from packaging.requirements import Requirement
    from packaging.utils import canonicalize_name

    versions: dict[str, str] = {}
    # Each is a requirement, and the extra of the library that asked for it.
    waiting = [(text, "") for text in project()["dependencies"]]
    seen = set()
    while waiting:
        text, within_extra = waiting.pop()
        needed = Requirement(text)
        if needed.marker and not needed.marker.evaluate({"extra": within_extra}):
            continue
        try:
            installed = metadata.distribution(needed.name)
        except metadata.PackageNotFoundError:
            continue  # The results were made without it.
        name = canonicalize_name(needed.name)
        versions[name] = installed.version
        for extra in ("", *needed.extras):
            if (name, extra) not in seen:
                seen.add((name, extra))
                waiting += [(text, extra) for text in installed.requires or []]
    return dict(sorted(versions.items()))


@cache
def software() -> dict[str, str]:
    """Versions; and a digest of our own code, since that can change within one."""
    return {
        "lifetab": __version__,
        "lifetab code": code_digest(code_files()),
        "python": platform.python_version(),
    } | {name: metadata.version(name) for name in LIBRARIES}
