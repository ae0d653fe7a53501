"""Which pairs of records are compared at all, since every pair would be far too many."""

from collections.abc import Collection
from itertools import combinations

# A pair is compared if it agrees on all the fields of any one of these. They are our own choice,
# tried on simulated lists: a slip in any one field should leave some block that finds the pair.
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
# Where they are affordable, any two of these fields make a block too.
_PAIRED_FIELDS = ("died", "birth", "stem", "given", "father", "birth_year")
_COARSE_PAIRS = (("given", "father"), ("given", "birth_year"), ("father", "birth_year"))
# These sizes are our own judgement. They trade the time taken against pairs that are missed.
_FEW_RECORDS = 30_000
_VERY_FEW_RECORDS = 3_000
_FEW_BLOCKS = 5


def blocks_for(present: Collection[str], records: int) -> list[tuple[str, ...]]:
    """Small lists, and those with few fields, can afford to compare on looser agreement."""
    blocks = [tuple(block.split()) for block in _BLOCKS if set(block.split()) <= set(present)]
    if records <= _FEW_RECORDS or len(blocks) < _FEW_BLOCKS:
        fields = [field for field in _PAIRED_FIELDS if field in present]
        for pair in combinations(fields, 2):
            too_coarse = pair in _COARSE_PAIRS and records > _VERY_FEW_RECORDS
            if pair not in blocks and not too_coarse:
                blocks.append(pair)
    if "birth" in present and records <= _FEW_RECORDS:
        blocks.append(("birth",))
    return blocks
