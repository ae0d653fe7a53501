"""The ensemble against the paper's rule on nine national series (some minutes)."""

from concurrent.futures import ProcessPoolExecutor

import pandas as pd
from common import hmd_surface

from lifetab.forecasting.contest.backtest import Protocol, backtest, summarise
from lifetab.forecasting.registry import MODEL_NAMES
from lifetab.geography import Geography
from lifetab.keys import SeriesKey
from lifetab.settings.forecast import Forecast

DEVELOPMENT = ("norway", "france")
SERIES = [("england_wales_male", "male")] + [
    (name, sex) for name in (*DEVELOPMENT, "japan", "sweden") for sex in ("female", "male")
]
PAPER = Forecast.model_validate(
    {"models": [name for name in MODEL_NAMES if name != "lee_carter_poisson"]}
)


def windows(name: str, sex: str, protocol: Protocol) -> pd.DataFrame:
    surface = hmd_surface(name, sex)
    before_pandemic = surface.during(surface.years <= 2019)
    return pd.DataFrame(
        backtest(
            {SeriesKey(name, sex): before_pandemic}, [name], Geography(), protocol, PAPER, seed=1
        )
    ).assign(country=name)


if __name__ == "__main__":
    for protocol in (Protocol(20, 10), Protocol(6, 3)):
        with ProcessPoolExecutor(2) as pool:
            jobs = [pool.submit(windows, name, sex, protocol) for name, sex in SERIES]
            rows = pd.concat([job.result() for job in jobs])
        rows = rows[rows["method"].isin(["ensemble", "rank_sum", "lee_carter"])]
        chosen_on = rows["country"].isin(DEVELOPMENT)
        for label, part in (
            ("all", rows),
            ("Norway, France", rows[chosen_on]),
            ("the others", rows[~chosen_on]),
        ):
            print(f"\n{protocol}, {label}\n{summarise(part).round(3).to_string()}", flush=True)
