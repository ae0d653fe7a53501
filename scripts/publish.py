from lifetab.pipeline.job import job
from lifetab.pipeline.plan import PUBLISH, digest, tree_digests
from lifetab.publish.folder import replacing
from lifetab.publish.stage import publish_stage

with job() as this:
    with replacing(PUBLISH) as draft:
        publish_stage(this.read_all(), this.settings, draft)
    this.receipt = digest(tree_digests(PUBLISH))
