"""The publish stage: the gates, and then every export."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path

import pandas as pd

from lifetab.publish import gates
from lifetab.publish.exports import EXPORTS
from lifetab.publish.public import prepare_publication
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
    publication = prepare_publication(tables, settings, revision)
    if earlier is not None:
        public = publication.tables
        gates.stop_on_warnings(public["findings"], settings.publish)
        if "indicators" in public:
            gates.stop_on_revision(public["indicators"], earlier, settings.publish.max_revision)
    for name in EXPORTS:
        export = import_module(f"lifetab.publish.exports.{name}")
        export.write(publication, folder)
