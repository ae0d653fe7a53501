"""The publish stage: the exports and the report."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from lifetab.publish import gates
from lifetab.publish.data_package import write_data_package
from lifetab.publish.hmd import write_hmd
from lifetab.publish.public import every_life_table, public_tables
from lifetab.publish.report.page import render_report
from lifetab.publish.sdmx import write_sdmx
from lifetab.publish.workbook import write_workbook
from lifetab.publish.xtbml import write_xtbml
from lifetab.releases.revision import Revision
from lifetab.settings.model import Settings


def publish_stage(
    tables: Mapping[str, pd.DataFrame],
    settings: Settings,
    folder: Path,
    revision: Revision | None,
    earlier: Path | None,
) -> None:
    """Fills `folder`. `earlier` is the publication that it will replace, if the gates apply."""
    public = public_tables(tables, settings)
    if earlier is not None:
        gates.stop_on_warnings(public["findings"], settings.publish)
        if "indicators" in public:
            gates.stop_on_revision(public["indicators"], earlier, settings.publish.max_revision)
    write_data_package(public, settings, folder)
    life_tables = every_life_table(public)
    write_workbook(public, life_tables, settings, folder / "life_tables.xlsx")
    if life_tables is not None:
        write_hmd(life_tables, settings, folder / "hmd")
        write_xtbml(life_tables, settings, folder / "xtbml")
        write_sdmx(life_tables, settings, folder / "life_tables.sdmx.csv")
    report = render_report(public, tables, life_tables, settings, revision)
    (folder / "report.html").write_bytes(report.encode())
