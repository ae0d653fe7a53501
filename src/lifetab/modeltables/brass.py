"""Brass's relational model: the logit of lx is a straight line in that of a standard."""

from typing import NamedTuple

import numpy as np

from lifetab.arrays import Floats, expit, logit


class Line(NamedTuple):
    alpha: Floats
    beta: Floats
    residuals: Floats


def brass_logit(survivors: Floats) -> Floats:
    """Y = 0.5 ln((1 - l) / l), for l with radix 1."""
    return -0.5 * logit(np.clip(survivors, 1e-12, 1 - 1e-12))


def survivors_of(logits: Floats) -> Floats:
    """The reverse of `brass_logit`."""
    return expit(-2 * logits)


def fit_line(observed: Floats, standard: Floats) -> Line:
    """Least squares of Y = alpha + beta Ys, along the last axis."""
    x = standard - standard.mean(axis=-1, keepdims=True)
    beta = (x * observed).sum(axis=-1) / (x * x).sum(axis=-1)
    alpha = observed.mean(axis=-1) - beta * standard.mean(axis=-1)
    return Line(alpha, beta, observed - alpha[..., None] - beta[..., None] * standard)
