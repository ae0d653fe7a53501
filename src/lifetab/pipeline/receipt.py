"""What the publish stage leaves in its stamp: the files that it wrote, and its own warnings."""

import json
from pathlib import Path
from typing import NamedTuple

from lifetab.findings import Finding
from lifetab.plumbing.digests import file_digest
from lifetab.plumbing.folders import is_link
from lifetab.releases.litter import digests_without_litter, is_litter


class Receipt(NamedTuple):
    files: dict[str, str]  # the SHA-256 of each, by its name within the publication
    # They concern the office and its last publication, so they are not published themselves.
    warnings: list[Finding]

    @classmethod
    def read(cls, stamp: Path) -> "Receipt":
        """A stamp that is missing or damaged vouches for nothing."""
        try:
            stored = json.loads(stamp.read_bytes())
            return cls(stored["files"], [Finding(*each) for each in stored["warnings"]])
        except (OSError, ValueError):
            return cls({}, [])

    @property
    def text(self) -> str:
        return json.dumps(self._asdict())

    def vouches_for(self, publish: Path) -> bool:
        """Whether the publication is as it was written. A web folder may hold other files too."""
        if not self.files:
            return False
        # Litter, such as Excel's ~$ file beside an open workbook, comes and goes.
        files = {name: digest for name, digest in self.files.items() if not is_litter(name)}
        if not is_link(publish):
            return digests_without_litter(publish) == files
        return all(
            (publish / name).is_file() and file_digest(publish / name) == digest
            for name, digest in files.items()
        )
