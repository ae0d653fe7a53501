"""The report, which `publish/report/` makes."""

from pathlib import Path

from lifetab.publish.public import Publication
from lifetab.publish.report.page import render_report


def write(publication: Publication, folder: Path) -> None:
    (folder / "report.html").write_bytes(render_report(publication).encode())
