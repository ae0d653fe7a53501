"""The columns that each input has."""

from dataclasses import dataclass

from lifetab.keys import DATED, YEARLY
from lifetab.lifetable.indicators import INDICES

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
class Layout:
    keys: tuple[str, ...]
    values: tuple[str, ...]
    optional: tuple[str, ...] = ("region",)
    personal: bool = False  # its cells may never be quoted

    @property
    def columns(self) -> tuple[str, ...]:
        return self.keys + self.values

    @property
    def adds_up(self) -> tuple[str, ...]:
        """Its counts, if it has only counts."""
        return self.values if set(self.values) <= set(COUNTS) else ()

    @property
    def count(self) -> str | None:
        """The one kind of count that it holds, which a file need then not name."""
        return self.values[0] if len(self.values) == 1 and self.values[0] in COUNTS else None


_COEFFICIENTS = ("lx", "lx_standard", "gamma", "theta", "intercept", *INDICES)
LAYOUTS = {
    "deaths": Layout((*YEARLY, "age"), ("deaths",)),
    "population": Layout((*YEARLY, "age"), ("population",)),
    "census": Layout((*DATED, "age"), ("population",)),
    "births": Layout(tuple(YEARLY), ("births",)),
    "migration": Layout((*YEARLY, "age"), ("migration",)),
    "completeness": Layout(
        (*YEARLY, "age"), ("completeness", "lower", "upper"), (*YEARLY, "age", "lower", "upper")
    ),
    "indices": Layout(tuple(YEARLY), INDICES, ("region", *INDICES)),
    "model_coefficients": Layout(("sex", "age"), _COEFFICIENTS, ("sex", *_COEFFICIENTS)),
    "child_mortality": Layout(tuple(YEARLY), ("1q0", "5q0"), ("region", "1q0", "5q0")),
    "comparison_tables": Layout(("sex", "age"), ("qx", "lx", "mx"), ("sex", "qx", "lx", "mx")),
}
DEATH_RECORDS = Layout(
    ("record_id", *PERSON_FIELDS), (), ("record_id", *PERSON_FIELDS), personal=True
)
