from pathlib import Path

from lifetab.pipeline.job import job
from lifetab.pipeline.places import PUBLISH
from lifetab.plumbing.digests import digest, tree_digests
from lifetab.plumbing.folders import replacing
from lifetab.publish.stage import publish_stage
from lifetab.releases.revision import revision_since

with job() as this:
    tables, order = this.read_all(), this.order
    revision = order["baseline"] and revision_since(
        Path(order["baseline"]), order["provenance"], tables
    )
    with replacing(PUBLISH) as draft:
        publish_stage(
            tables, this.settings, draft, revision, None if order["rebuilding"] else PUBLISH
        )
    this.receipt = digest(tree_digests(PUBLISH))
