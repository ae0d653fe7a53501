"""What tells one series of counts, or one life table, from another.

Each key is a named tuple, for dictionaries, and has a list of the same columns, for frames.
The order of a key's fields is the order in which its table's rows are sorted.
"""

from typing import NamedTuple

from lifetab.phrases import key_label, term


class SeriesKey(NamedTuple):
    """One population through time."""

    region: str
    sex: str


class YearKey(NamedTuple):
    """The counts of one year."""

    region: str
    year: int
    sex: str


class CensusKey(NamedTuple):
    """The counts of one census. The date is written YYYY-MM-DD, in the project's calendar."""

    region: str
    date: str
    sex: str


class TableKey(NamedTuple):
    """A life table, among those of one span."""

    region: str
    sex: str
    year: int


class PeriodKey(NamedTuple):
    """Any life table: it pools `span` years, of which `year` is the last."""

    region: str
    sex: str
    year: int
    span: int

    @property
    def label(self) -> str:
        """As a message names it: `Qom, 2014-2016, male`."""
        years = f"{self.year - self.span + 1}-{self.year}" if self.span > 1 else self.year
        return key_label(self.region, term(years), self.sex)


YEARLY = list(YearKey._fields)
DATED = list(CensusKey._fields)
TABLE = list(TableKey._fields)
PERIOD = list(PeriodKey._fields)
