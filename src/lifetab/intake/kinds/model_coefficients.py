"""The user's own coefficients of a model system. The system checks them when it is built."""

from lifetab.intake.columns import Columns
from lifetab.intake.declaration import InputKind
from lifetab.lifetable.indicators import INDICES

_COEFFICIENTS = ("lx", "lx_standard", "gamma", "theta", "intercept", *INDICES)

KIND = InputKind(
    description="The user's coefficients of a model system.",
    columns=Columns(keys=("sex", "age"), values=_COEFFICIENTS, optional=("sex", *_COEFFICIENTS)),
    signed=True,
)
