"""One estimate of the total."""

from dataclasses import dataclass

import numpy as np

from lifetab.lifetable.intervals import z_score


@dataclass(frozen=True)
class Total:
    """status is ok; extended (finite, though some terms are not); not_estimable; or failed."""

    method: str
    model: str
    status: str = "ok"
    total: float = np.nan
    se: float = np.nan
    lower: float = np.nan
    upper: float = np.nan
    profile_total: float = np.nan
    profile_lower: float = np.nan
    profile_upper: float = np.nan
    g2: float = np.nan
    df: float = np.nan
    aic: float = np.nan
    bic: float = np.nan
    coverage: float = np.nan
    advised: bool = False

    @property
    def exists(self) -> bool:
        return self.status in ("ok", "extended")


def log_interval(total: float, se: float, seen: float, level: float) -> tuple[float, float]:
    """Chao's (1987) interval, which stays above the number seen; none if nobody is missed."""
    missed = total - seen
    if not missed > 0 or not np.isfinite(se):
        return np.nan, np.nan
    factor = np.exp(z_score(level) * np.sqrt(np.log1p((se / missed) ** 2)))
    return seen + missed / factor, seen + missed * factor
