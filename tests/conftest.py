import os

from lifetab.plumbing.bundle import ONE_THREAD
from lifetab.plumbing.launch import collect_rarely

os.environ.update(dict.fromkeys(ONE_THREAD, "1"))

from hypothesis import Phase, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    phases=[Phase.generate],
)
settings.load_profile("seeded")
collect_rarely()
