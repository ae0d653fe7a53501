"""The kinds of input: for each setting under `inputs`, a module of that name which declares it."""

from importlib import import_module

from lifetab.intake.declaration import InputKind
from lifetab.settings.inputs import INPUTS

KINDS: dict[str, InputKind] = {name: import_module(f"{__name__}.{name}").KIND for name in INPUTS}
