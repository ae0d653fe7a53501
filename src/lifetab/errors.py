"""The exceptions and the warning that users meet."""


class InputError(ValueError):
    """The user's data or settings are at fault. The message says what to do."""


class RunFailed(Exception):
    """A run stopped for a reason other than the user's input."""


class AdjustmentWarning(UserWarning):
    """A result rests on an adjustment that the caller did not ask for by name."""
