"""Payandeh and Aalabeyki's seven measures of forecast error, and their rank sum."""

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, ratio

MEASURES = ("mae", "rmse", "mse", "rae", "rse", "smape", "mape")


def error_measures(observed: Floats, forecast: Floats) -> dict[str, float]:
    """On rates, over all cells. MAPE is undefined at a rate of zero, and skips those cells."""
    error, spread = np.abs(observed - forecast), np.abs(observed - observed.mean())
    return {
        "mae": float(error.mean()),
        "rmse": float(np.sqrt((error**2).mean())),
        "mse": float((error**2).mean()),
        "rae": float(error.sum() / spread.sum()),
        "rse": float((error**2).sum() / (spread**2).sum()),
        "smape": float(ratio(2 * error, observed + forecast).mean()),
        "mape": float((error[observed > 0] / observed[observed > 0]).mean()),
    }


def ranked(scores: pd.DataFrame) -> pd.DataFrame:
    """Best first. Tied measures share their ranks; a tied sum goes to the earlier row."""
    rank_sum = scores[list(MEASURES)].rank().sum(axis=1)
    scores = scores.assign(rank_sum=rank_sum).sort_values("rank_sum", kind="stable")
    return scores.assign(rank=np.arange(1, len(scores) + 1))
