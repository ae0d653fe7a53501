"""The ensemble against the paper's rule on nine national series (about ten minutes)."""

from concurrent.futures import ProcessPoolExecutor

import pandas as pd
from common import hmd_surface

from lifetab.forecasting.contest.backtest import Protocol, backtest, summarise
from lifetab.forecasting.models.registry import MODELS
from lifetab.settings.stages import Forecast

DEVELOPMENT = ("norway", "france")
SERIES = [("england_wales_male", "male")] + [
    (name, sex) for name in (*DEVELOPMENT, "japan", "sweden") for sex in ("female", "male")
]
PAPER = Forecast.model_validate(
    {"models": [name for name in MODELS if name != "lee_carter_poisson"]}
)


def windows(name: str, sex: str, protocol: Protocol) -> pd.DataFrame:
    surface = hmd_surface(name, sex)
    return pd.DataFrame(backtest(surface.during(surface.years <= 2019), protocol, PAPER, 1)).assign(
        country=name
    )


if __name__ == "__main__":
    for protocol in (Protocol(20, 10), Protocol(6, 3)):
        with ProcessPoolExecutor(2) as pool:
            rows = pd.concat(
                pool.map(windows, *zip(*SERIES, strict=True), [protocol] * len(SERIES))
            )
        rows = rows[rows["method"].isin(["ensemble", "rank_sum", "lee_carter"])]
        chosen_on = rows["country"].isin(DEVELOPMENT)
        for label, part in (
            ("all", rows),
            ("Norway, France", rows[chosen_on]),
            ("the others", rows[~chosen_on]),
        ):
            print(f"\n{protocol}, {label}\n{summarise(part).round(3).to_string()}", flush=True)
