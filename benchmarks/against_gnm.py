"""Fitting time beside R's gnm, the engine under StMoMo. Needs Debian's r-cran-gnm.

Run with OPENBLAS_NUM_THREADS=1. gnm gets what StMoMo gives it: a Lee-Carter fit to start
Renshaw-Haberman from. That fit is timed on both sides.
"""

import subprocess
import tempfile
from functools import partial
from pathlib import Path

import pandas as pd
from common import best_time, hmd_counts

from lifetab import fit_model

CASES = {
    "lc": ("lee_carter_poisson", {}),
    "rh1": ("renshaw_haberman", {"cohort_age_term": False}),
    "rh2": ("renshaw_haberman", {}),
}


def gnm_results(counts: pd.DataFrame) -> list[str]:
    """A line for each case: its name, seconds, log-likelihood, and whether it converged."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "counts.csv"
        counts.to_csv(path, index=False)
        script = Path(__file__).with_name("gnm_fits.R")
        return subprocess.check_output(["Rscript", script, path], text=True).splitlines()


if __name__ == "__main__":
    counts = hmd_counts("england_wales_male")
    deaths = counts.pivot(index="age", columns="year", values="deaths")
    exposure = counts.pivot(index="age", columns="year", values="exposure")
    rows = []
    for line in gnm_results(counts):
        case, gnm_seconds, gnm_loglik, gnm_converged = line.split()
        name, options = CASES[case]
        fit = partial(fit_model, name, deaths, exposure, **options)
        seconds = best_time(fit, 15)
        rows.append(
            {
                "model": case,
                "gnm s": float(gnm_seconds),
                "gnm converged": gnm_converged,
                "lifetab ms": seconds * 1000,
                "times faster": float(gnm_seconds) / seconds,
                "loglik gap": fit().loglik - float(gnm_loglik),
            }
        )
    print(pd.DataFrame(rows).round(3).to_string(index=False))
