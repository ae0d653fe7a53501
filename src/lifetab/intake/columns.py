"""The columns that the reader is told to look for in a file."""

from collections.abc import Mapping
from dataclasses import dataclass, field

COUNTS = ("deaths", "population", "births", "migration")
PERSON_FIELDS = (
    "national_id",
    "given_name",
    "family_name",
    "father_name",
    "sex",
    "birth_date",
    "age",
    "death_date",
    "year",
    "region",
)


@dataclass(frozen=True)
class Columns:
    keys: tuple[str, ...]  # the labels that tell one row from another
    values: tuple[str, ...]  # the numbers
    optional: tuple[str, ...] = ("region",)  # those of either sort that a file may lack
    personal: bool = False  # its cells may never be quoted
    # Headers that the caller has already understood, each with our name for its column.
    titles: Mapping[str, str] = field(default_factory=dict)

    @property
    def names(self) -> tuple[str, ...]:
        return self.keys + self.values

    @property
    def adds_up(self) -> tuple[str, ...]:
        """Its counts, if it has only counts."""
        return self.values if set(self.values) <= set(COUNTS) else ()

    @property
    def count(self) -> str | None:
        """The one kind of count that it holds, which a file need then not name."""
        return self.values[0] if len(self.values) == 1 and self.values[0] in COUNTS else None
