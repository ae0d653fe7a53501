"""The Fellegi-Sunter model: what is compared, which pairs are looked at, and the vetoes.

Each level has m, its chance between two records of one person, and u, its chance between
two people. The values here serve lists too small to learn their own from.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Level:
    condition: str
    m: float
    u: float
    by_frequency: bool = False  # agreeing on a rare value says more


@dataclass(frozen=True)
class Comparison:
    column: str
    levels: tuple[Level, ...]  # best first; the last is every other case

    def for_splink(self, learning: bool) -> dict[str, Any]:
        # Random pairs are too few to measure how rarely two people share an id.
        fixed = self.column == "national_id"
        levels: list[dict[str, Any]] = [
            {
                "sql_condition": f"{self.column}_l IS NULL OR {self.column}_r IS NULL",
                "is_null_level": True,
            }
        ]
        for level in self.levels:
            levels.append(
                {
                    "sql_condition": level.condition,
                    "m_probability": level.m,
                    "u_probability": level.u,
                }
                | {"fix_m_probability": fixed, "fix_u_probability": fixed}
                | (
                    {"tf_adjustment_column": self.column}
                    if level.by_frequency and not learning
                    else {}
                )
            )
        return {"output_column_name": self.column, "comparison_levels": levels}


def _name(column: str, chance: float) -> Comparison:
    left, right = f"{column}_l", f"{column}_r"
    similar = f"jaro_winkler_similarity({left}, {right})"
    prefix = (
        f"least(length({left}), length({right})) >= 3 AND (starts_with({left}, {right}) OR"
        f" starts_with({right}, {left}))"
    )
    slip = (
        f"damerau_levenshtein({left}, {right}) <= 1 OR (length({left}) = length({right}) AND"
        f" {similar} >= 0.92)"
    )
    return Comparison(
        column,
        (
            Level(f"{left} = {right}", 0.8, chance, True),
            Level(prefix, 0.06, chance),
            Level(slip, 0.1, chance / 2),
            Level(f"{similar} >= 0.85", 0.015, chance),
            Level("ELSE", 0.025, 1 - 3.5 * chance),
        ),
    )


_VAGUE = "(birth_l IS NULL OR birth_r IS NULL)"
_YEARS_APART = "abs(birth_year_l - birth_year_r)"
_DAYS_APART = "abs(died_l - died_r)"
COMPARISONS = (
    Comparison(
        "national_id",
        (
            Level("national_id_l = national_id_r", 0.97, 1e-9),
            Level(
                "damerau_levenshtein(national_id_l, national_id_r) <= 2 AND NOT (id_valid_l AND"
                " id_valid_r)",
                0.028,
                1e-7,
            ),
            Level("ELSE", 0.002, 1),
        ),
    ),
    _name("given", 0.015),
    _name("family", 0.002),
    _name("father", 0.02),
    Comparison(
        "birth_year",
        (
            Level("birth_l = birth_r", 0.55, 3e-5),
            Level(f"{_YEARS_APART} = 0 AND birth_l IS NULL AND birth_r IS NULL", 0.15, 0.002),
            Level(f"{_YEARS_APART} = 0 AND {_VAGUE}", 0.15, 0.006),
            Level("damerau_levenshtein(birth_l, birth_r) <= 1", 0.03, 0.001),
            Level(f"{_YEARS_APART} <= 2 AND {_VAGUE}", 0.08, 0.03),
            Level(f"{_YEARS_APART} = 0", 0.02, 0.008),
            Level("ELSE", 0.02, 0.953),
        ),
    ),
    Comparison(
        "died",
        (
            Level("died_l = died_r", 0.85, 0.0027),
            Level(f"{_DAYS_APART} <= 3", 0.09, 0.016),
            Level(f"{_DAYS_APART} <= 31", 0.045, 0.15),
            Level("ELSE", 0.015, 0.831),
        ),
    ),
    Comparison("region", (Level("region_l = region_r", 0.95, 0.1, True), Level("ELSE", 0.05, 0.9))),
    Comparison("sex", (Level("sex_l = sex_r", 0.99, 0.5), Level("ELSE", 0.01, 0.5))),
)

# A pair is compared if it agrees on all the fields of any one of these.
_BLOCKS = (
    "national_id",
    "died birth",
    "died stem region",
    "died given father",
    "died given birth_year",
    "died given stem",
    "died given region",
    "died father stem",
    "died birth_year stem",
    "birth stem",
    "birth given region",
    "birth given father",
    "given family birth_year",
    "given family father",
    "father stem birth_year region",
    "given stem region week",
    "family birth_year region",
    "family father week",
    "given family week",
    "birth father region",
    "died father birth_year region",
)
_BLOCKED_ON = ("died", "birth", "stem", "given", "father", "birth_year")
_FEW_RECORDS = 30_000


def comparisons_for(present: Collection[str]) -> list[Comparison]:
    """A given name already tells the sex."""
    return [
        each
        for each in COMPARISONS
        if each.column in present and not (each.column == "sex" and "given" in present)
    ]


def blocks_for(present: Collection[str], records: int) -> list[tuple[str, ...]]:
    """Small lists, and those with few fields, can afford to compare on looser agreement."""
    blocks = [tuple(block.split()) for block in _BLOCKS if set(block.split()) <= set(present)]
    fields = [field for field in _BLOCKED_ON if field in present]
    if records <= _FEW_RECORDS or len(blocks) < 5:
        pairs = [(one, other) for place, one in enumerate(fields) for other in fields[place + 1 :]]
        coarse = {("given", "father"), ("given", "birth_year"), ("father", "birth_year")}
        blocks += [
            pair
            for pair in pairs
            if pair not in blocks and (pair not in coarse or records <= _FEW_RECORDS / 10)
        ]
    return blocks + [("birth",)] * ("birth" in present and records <= _FEW_RECORDS)


def _unless_ids_agree(conditions: list[str], present: Collection[str]) -> str:
    agree = "gamma_national_id = 2 OR (gamma_national_id = 1 AND (id_valid_l OR id_valid_r))"
    either = " OR ".join(f"({condition})" for condition in ["false", *conditions])
    return f"coalesce({either}, false)" + f" AND NOT ({agree})" * ("national_id" in present)


_OTHER_NAME = "(gamma_given = 0 OR (gamma_given IN (1, 2) AND given_common_l AND given_common_r))"


def veto_for(present: Collection[str]) -> str:
    """SQL that is true for pairs that look alike but are two people."""
    vetoes = {
        "gamma_national_id = 0 AND id_valid_l = id_valid_r": {"national_id"},
        f"{_OTHER_NAME} AND sex_l <> sex_r": {"given"},
        f"({_OTHER_NAME} OR gamma_given = -1) AND gamma_birth_year = 0": {"given", "birth_year"},
    }
    return _unless_ids_agree(
        [sql for sql, needs in vetoes.items() if needs <= set(present)], present
    )


def kin_for(present: Collection[str]) -> str:
    """SQL for the kind of pair that agrees on much but the given name; 0 for any other pair.

    Such a pair is twins, relatives who died together, or one person under two names.
    """
    if "given" not in present:
        return "0"
    births = (
        "(gamma_birth_year = 6)::int + (gamma_birth_year >= 4)::int"
        if "birth_year" in present
        else "0"
    )
    kind = f"1 + {births} + 3 * coalesce(least(age_l, age_r) < 5, false)::int"
    return f"CASE WHEN {_unless_ids_agree([_OTHER_NAME], present)} THEN {kind} ELSE 0 END"
