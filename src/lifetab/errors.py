"""The exceptions and the warning that users meet."""

from typing import Any, get_args


class InputError(ValueError):
    """The user's data or settings are at fault. The message says what to do."""


class RunFailed(Exception):
    """A run stopped for a reason other than the user's input."""


class AdjustmentWarning(UserWarning):
    """A result rests on an adjustment that the caller did not ask for by name."""


class NotConverged(AdjustmentWarning):
    """A fit stopped before it had settled. In a run, this becomes a finding."""


def require_choice(name: str, value: Any, choices: Any) -> None:
    """`choices` is a Literal type or a tuple. None always passes."""
    allowed = get_args(choices) or choices
    if value is not None and value not in allowed:
        raise InputError(f"{name} is {value!r}, but must be one of {', '.join(allowed)}.")
