"""Principal components, for the models that are fitted to log rates."""

import numpy as np

from lifetab.arrays import Floats


def principal_components(centred: Floats, count: int) -> tuple[Floats, Floats]:
    """Age patterns of unit length, as columns, and their scores by year, as rows."""
    patterns = np.linalg.svd(centred, full_matrices=False).U[:, :count]
    return patterns, patterns.T @ centred
