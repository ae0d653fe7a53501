"""Registered deaths, by age."""

from lifetab.intake.columns import Columns
from lifetab.intake.declaration import InputKind
from lifetab.intake.kinds.counts import check_by_age, read_by_age
from lifetab.keys import YEARLY

KIND = InputKind(
    description="The deaths. Age is null if unknown; width is null for the open group.",
    columns=Columns(keys=(*YEARLY, "age"), values=("deaths",)),
    read=read_by_age,
    check=check_by_age,
)
