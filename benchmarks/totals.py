"""How often the total's interval holds the truth, on simulated lists that depend on each other."""

import numpy as np
import pandas as pd

from lifetab.capture.interval import over_models
from lifetab.capture.loglinear import searched
from lifetab.capture.study import choose
from lifetab.simulation.overlaps import KINDS, simulated_histories

SIZES, TABLES = (300, 3_000, 30_000), 100

if __name__ == "__main__":
    rng, rows = np.random.default_rng(2), []
    for kind, how in KINDS.items():
        for people in np.repeat(SIZES, TABLES):
            histories = simulated_histories(how, people, rng)
            fits = searched(histories, 0.95)
            chosen = choose(fits, "bic", histories.lists)
            lower, upper = over_models(fits, chosen, histories.seen, 0.95)
            covered = {"single": chosen.lower <= people <= chosen.upper}
            covered["published"] = lower <= people <= upper
            rows.append(
                {"kind": kind, "people": people, "width": (upper - lower) / people} | covered
            )
    table = pd.DataFrame(rows)
    print(table.groupby("kind", sort=False)[["single", "published"]].mean().round(2).to_string())
    print(table.pivot_table("published", "kind", "people", sort=False).to_string())
    print(table.groupby("people")["width"].median().round(2).to_string())
