"""The report, which `publish/report/` makes."""

from collections.abc import Callable
from pathlib import Path

from lifetab.publish.public import Publication
from lifetab.publish.report.page import ReportPage


def write(publication: Publication, folder: Path) -> Callable[[], None]:
    """It links to every other file, so it is finished last."""
    page = ReportPage(publication)

    def finish() -> None:
        files = [
            path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()
        ]
        (folder / "report.html").write_bytes(page.html(files).encode())

    return finish
