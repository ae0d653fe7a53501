"""SQL for the pairs that look alike but may be two people.

splink numbers each comparison's levels in a column `gamma_<field>`: 0 for the worst agreement,
upwards from there, and -1 if either record lacks the field. The levels are those of `model`.
"""

from collections.abc import Collection

_IDS_AGREE = "gamma_national_id = 2 OR (gamma_national_id = 1 AND (id_valid_l OR id_valid_r))"
# Unlike given names, or two that are each too common to be a slip for the other.
_OTHER_NAME = "(gamma_given = 0 OR (gamma_given IN (1, 2) AND given_common_l AND given_common_r))"


def _unless_ids_agree(conditions: list[str], present: Collection[str]) -> str:
    either = " OR ".join(f"({condition})" for condition in ["false", *conditions])
    sql = f"coalesce({either}, false)"
    if "national_id" in present:
        sql += f" AND NOT ({_IDS_AGREE})"
    return sql


def veto_for(present: Collection[str]) -> str:
    """SQL that is true for pairs that are surely two people."""
    vetoes = []
    if "national_id" in present:
        vetoes.append("gamma_national_id = 0 AND id_valid_l = id_valid_r")
    if "given" in present:
        vetoes.append(f"{_OTHER_NAME} AND sex_l <> sex_r")
    if "given" in present and "birth_year" in present:
        vetoes.append(f"({_OTHER_NAME} OR gamma_given = -1) AND gamma_birth_year = 0")
    return _unless_ids_agree(vetoes, present)


def kin_for(present: Collection[str]) -> str:
    """SQL for the kind of pair that agrees on much but the given name; 0 for any other pair.

    Such a pair is twins, relatives who died together, or one person under two names. The kind is
    3 if they share a birthday, 2 if they share a year of birth and one has no birthday, and
    otherwise 1; and 3 more if either is under five.
    """
    if "given" not in present:
        return "0"
    by_birth = "1"
    if "birth_year" in present:
        by_birth = (
            "CASE WHEN gamma_birth_year = 6 THEN 3 WHEN gamma_birth_year >= 4 THEN 2 ELSE 1 END"
        )
    by_age = "CASE WHEN least(age_l, age_r) < 5 THEN 3 ELSE 0 END"
    other_name = _unless_ids_agree([_OTHER_NAME], present)
    return f"CASE WHEN {other_name} THEN ({by_birth}) + ({by_age}) ELSE 0 END"
