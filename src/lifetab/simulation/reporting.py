"""What a register and a census make of the truth."""

import numpy as np

from lifetab.ages import END, SINGLE_AGES


def heap(counts: np.ndarray, share: float, rng: np.random.Generator) -> np.ndarray:
    """This share of adults round their age to the nearest multiple of five."""
    movers = rng.binomial(counts, np.where(SINGLE_AGES >= 23, share, 0))
    rounded = np.minimum((SINGLE_AGES + 2) // 5 * 5, END - 1)
    return counts - movers + np.bincount(rounded, movers, END).astype(int)


def record(
    counts: np.ndarray, coverage: float, heaping: float, ageless: float, rng: np.random.Generator
) -> tuple[np.ndarray, int]:
    """The counts recorded at each age, and the number recorded with no age."""
    seen = heap(rng.binomial(counts, coverage), heaping, rng)
    unknown = rng.binomial(seen, ageless)
    return seen - unknown, int(unknown.sum())
