"""The publish stage: the exports and the report."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from lifetab.publish import exchange, gates
from lifetab.publish.csv_files import write_data_package
from lifetab.publish.public import every_life_table, public_tables
from lifetab.publish.report.page import render_report
from lifetab.publish.workbook import write_workbook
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
        if (
            settings.publish.max_revision is not None
            and "indicators" in public
            and (earlier / "indicators.csv").exists()
        ):
            before = pd.read_csv(
                earlier / "indicators.csv", dtype={"region": str}, keep_default_na=False
            )
            gates.stop_on_revision(public["indicators"], before, settings.publish.max_revision)
    write_data_package(public, settings, folder)
    write_workbook(public, settings, folder / "life_tables.xlsx")
    if "life_tables" in public:
        life_tables = every_life_table(public)
        exchange.write_hmd(life_tables, settings, folder / "hmd")
        exchange.write_xtbml(life_tables, settings, folder / "xtbml")
        exchange.write_sdmx(life_tables, settings, folder / "life_tables.sdmx.csv")
        del life_tables
    (folder / "report.html").write_bytes(render_report(public, tables, settings, revision).encode())
