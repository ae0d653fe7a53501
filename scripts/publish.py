import sys
from pathlib import Path

import pyarrow as pa

from lifetab.pipeline.destination import publishing
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script
from lifetab.pipeline.places import PUBLISH
from lifetab.pipeline.receipt import Receipt
from lifetab.plumbing.digests import tree_digests
from lifetab.plumbing.on_demand import OnDemand
from lifetab.publish.stage import publish_stage
from lifetab.releases.revision import revision_since


def main(job: Job) -> None:
    tables, order = OnDemand(job.reads, job.read), job.order
    folder = job.results / PUBLISH.name
    revision = None
    if order["baseline"]:
        revision = revision_since(Path(order["baseline"]), order["provenance"], tables)
    # A rebuild replaces no publication, so the gates do not apply to it.
    earlier = None if order["rebuilding"] else folder
    with publishing(folder) as draft:
        findings = publish_stage(tables, job.settings, draft, revision, earlier)
        job.receipt = Receipt(tree_digests(draft), findings.items).text


if __name__ == "__main__":
    # Arrow's own allocator keeps much that is freed: half a gigabyte for hundreds of regions.
    pa.set_memory_pool(pa.system_memory_pool())
    # After each call to Arrow, an export's thread would wait 5 ms for the other to let it go on.
    sys.setswitchinterval(0.0002)
    run_script(main)
