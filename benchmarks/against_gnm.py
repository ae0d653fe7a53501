"""Fitting time beside R's gnm, the engine under StMoMo. Needs Debian's r-cran-gnm.

Run with OPENBLAS_NUM_THREADS=1. gnm gets what StMoMo gives it: a Lee-Carter fit to start
Renshaw-Haberman from. That fit is timed on both sides.
"""

import subprocess
import tempfile
from pathlib import Path

import pandas as pd
from common import best_time, hmd_counts

from lifetab import fit_model

CASES = {
    "lc": ("lee_carter_poisson", {}),
    "rh1": ("renshaw_haberman", {"cohort_age_term": False}),
    "rh2": ("renshaw_haberman", {}),
}

if __name__ == "__main__":
    counts = hmd_counts("england_wales_male")
    frames = [
        counts.pivot(index="age", columns="year", values=name) for name in ("deaths", "exposure")
    ]
    with tempfile.TemporaryDirectory() as folder:
        counts.to_csv(path := Path(folder) / "counts.csv", index=False)
        printed = subprocess.check_output(
            ["Rscript", Path(__file__).with_name("gnm_fits.R"), path], text=True
        )
    rows = []
    for case, seconds, loglik, converged in map(str.split, printed.splitlines()):
        name, options = CASES[case]
        ours = best_time(lambda name=name, options=options: fit_model(name, *frames, **options), 15)
        rows.append(
            (
                case,
                float(seconds),
                converged,
                ours * 1000,
                float(seconds) / ours,
                fit_model(name, *frames, **options).loglik - float(loglik),
            )
        )
    print(
        pd.DataFrame(
            rows,
            columns=["model", "gnm s", "gnm converged", "lifetab ms", "times faster", "loglik gap"],
        )
        .round(3)
        .to_string(index=False)
    )
