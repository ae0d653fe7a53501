"""How many digits of a figure are published.

Each float column of a published table declares its precision in its schema in schemas/:
`decimals: 2`, or `decimals: {significant: 6}` where its sizes span many powers of ten.
"""

from collections.abc import Mapping
from typing import NamedTuple

# Our own judgement of where machines may start to disagree. Significant digits stop here.
MOST_DECIMALS = 11


class Precision(NamedTuple):
    """So many digits after the decimal point, or so many significant ones."""

    digits: int
    significant: bool = False

    def decimals_at(self, value: float) -> int:
        """How many decimals this value gets. The digits before the point are always all kept."""
        if not self.significant:
            return self.digits
        value = round(value, MOST_DECIMALS)
        if value == 0:
            return 0
        # Read after rounding, which can carry 9.999999 up to the next power.
        _, power_of_ten = f"{value:.{self.digits - 1}e}".split("e")
        decimals = self.digits - 1 - int(power_of_ten)
        return min(max(decimals, 0), MOST_DECIMALS)


Precisions = Mapping[str, Precision]  # by the name of the column
