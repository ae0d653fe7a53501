"""The total that is published, with all that its interval allows for; or why there is none."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetab.arrays import Floats
from lifetab.capture.histories import Histories
from lifetab.capture.interval import over_models
from lifetab.capture.links import Links, beyond_the_linkable, corrected
from lifetab.capture.loglinear import fit_loglinear, parse_model
from lifetab.capture.result import Total
from lifetab.capture.strata import Stratum
from lifetab.lifetable.intervals import z_score

# These are our own judgement. No total is given if the errors of linkage alone leave it uncertain
# by more than this share, from limit to limit, or if more of the records are unlinkable.
WIDEST_BY_LINKAGE, MOST_UNLINKABLE = 0.25, 0.5


@dataclass(frozen=True)
class Published:
    total: float
    lower: float
    upper: float
    by_linkage: float = 0.0  # the width that missed and false links alone give, over the total


def _by_linkage(as_linked: Histories, errors: pd.DataFrame, chosen: Total, level: float) -> Floats:
    """The logs of the factors by which the errors' limits lower the total, and raise it."""
    if errors.empty:
        return np.zeros(2)
    model = parse_model(chosen.model, as_linked.lists)

    def move(**columns: str) -> float:
        total = fit_loglinear(model, corrected(as_linked, errors, **columns), level).total
        # With so many links missed that a list would hold everybody, no model has an estimate.
        return np.log(np.nan_to_num(total, nan=as_linked.sizes.max()) / chosen.total)

    lower = np.hypot(move(missed="missed_upper"), move(false="false_lower"))
    upper = np.hypot(move(missed="missed_lower"), move(false="false_upper"))
    return np.array([lower, upper])


def _by_strata(strata: list[Stratum], seen: float) -> list[float]:
    """The totals that the parts add up to. If they are higher, the lists miss the same people."""
    sums = []
    for dimension in dict.fromkeys(each.dimension for each in strata):
        parts = [each for each in strata if each.dimension == dimension]
        share_seen = sum(each.histories.seen for each in parts) / seen
        sums.append(sum(each.fit.total for each in parts) / share_seen)
    return sums


def published(
    fits: list[Total],
    chosen: Total,
    as_linked: Histories,
    strata: list[Stratum],
    links: Links,
    level: float,
) -> Published:
    """`fits`, `chosen` and `strata` are of the corrected histories."""
    histories = corrected(as_linked, links.errors)
    lower, upper = over_models(fits, chosen, histories.seen, level)
    of_parts = _by_strata(strata, histories.seen)
    lower, upper = min([lower, *of_parts]), max([upper, *of_parts])
    by_models = np.log([chosen.total / lower, upper / chosen.total])
    by_linkage = _by_linkage(as_linked, links.errors, chosen, level)
    # The errors' limits are at 95%, whatever the level.
    down, up = np.hypot(by_models, by_linkage * z_score(level) / z_score(0.95))
    limits = chosen.total * np.exp([0, -down, up])
    limits += beyond_the_linkable(links.unlinkable, histories, chosen.total)
    width = np.exp(by_linkage[1]) - np.exp(-by_linkage[0])
    return Published(limits[0], max(limits[1], histories.sizes.max()), limits[2], width)
