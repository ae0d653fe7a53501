"""One or two summary measures of a region without deaths, whose table is modelled.

They are checked when they are matched to a model system, by that system's own limits.
"""

from lifetab.intake.columns import Columns
from lifetab.intake.declaration import InputKind
from lifetab.keys import YEARLY
from lifetab.lifetable.indicators import INDICES

KIND = InputKind(
    description="Indices of regions without deaths.",
    columns=Columns(keys=tuple(YEARLY), values=INDICES, optional=("region", *INDICES)),
    keeps_origin=True,
)
