"""The `software/` folder of a release: lifetab's own code as a wheel, and what it runs on."""

import base64
import csv
import hashlib
import io
import platform
import zipfile
from pathlib import Path

from lifetab import __version__
from lifetab.errors import RunFailed
from lifetab.pipeline.software import code_digest, code_files, libraries, project
from lifetab.plumbing.bundle import BUNDLE
from lifetab.releases.environment import SOFTWARE, Environment, this_system

# What the commands need beside the code. The other settings and the cluster profiles are left
# out, because in a clone they may be the office's own.
_ALSO_BUNDLED = ("LICENSE", "pyproject.toml", "config/demo.yaml", "config/starter.yaml")
_EARLIEST_DATE = (1980, 1, 1, 0, 0, 0)  # that a zip file can hold
_UNIX, _PLAIN_FILE = 3, 0o100644 << 16


def _description() -> dict[str, str]:
    """The files that make a zip a wheel, by Python's "Binary distribution format"."""
    declared = project()
    metadata = [
        "Metadata-Version: 2.1",
        "Name: lifetab",
        f"Version: {__version__}",
        f"License: {declared['license']}",
        f"Requires-Python: {declared['requires-python']}",
        *(f"Requires-Dist: {requirement}" for requirement in declared["dependencies"]),
    ]
    wheel = ["Wheel-Version: 1.0", "Generator: lifetab", "Root-Is-Purelib: true"]
    commands = [f"{name} = {function}" for name, function in declared["scripts"].items()]
    files = {
        "METADATA": metadata,
        "WHEEL": [*wheel, "Tag: py3-none-any"],
        "entry_points.txt": ["[console_scripts]", *commands],
    }
    return {name: "\n".join(lines) + "\n" for name, lines in files.items()}


def _record(files: dict[str, bytes], own_name: str) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
        writer.writerow([name, f"sha256={digest.decode()}", len(content)])
    writer.writerow([own_name, "", ""])
    return text.getvalue().encode()


def _write_wheel(path: Path, code: dict[str, bytes]) -> None:
    """The same code gives the same bytes, from a clone or an installed wheel, on any system.

    A build tool would need a clone. Nothing is compressed, since versions of zlib differ.
    """
    about = f"lifetab-{__version__}.dist-info"
    files = code | {f"lifetab/_bundle/{n}": (BUNDLE / n).read_bytes() for n in _ALSO_BUNDLED}
    files |= {f"{about}/{name}": text.encode() for name, text in _description().items()}
    files[f"{about}/RECORD"] = _record(files, f"{about}/RECORD")
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name, _EARLIEST_DATE)
            entry.create_system, entry.external_attr = _UNIX, _PLAIN_FILE
            wheel.writestr(entry, content)


def store_software(release: Path, made_by: str) -> Environment:
    """`made_by` is the digest of the code that made the results."""
    code = code_files()
    if code_digest(code) != made_by:
        raise RunFailed("lifetab's own code changed during the run. Make the release again.")
    environment = Environment(
        code=f"{SOFTWARE}/lifetab-{__version__}-py3-none-any.whl",
        python=platform.python_version(),
        system=this_system(),
        libraries=libraries(),
    )
    folder = release / SOFTWARE
    folder.mkdir(parents=True)
    _write_wheel(release / environment.code, code)
    (folder / "requirements.txt").write_bytes(environment.requirements.encode())
    (folder / "reproduce.py").write_bytes(code["lifetab/releases/launcher.py"])
    return environment
