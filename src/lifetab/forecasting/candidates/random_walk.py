"""Each age's ln m on a random walk with drift."""

from lifetab.arrays import Floats
from lifetab.forecasting.fit import Fit, Random
from lifetab.forecasting.models.time_series import walk
from lifetab.forecasting.registry import Candidate
from lifetab.forecasting.surface import Surface


class RandomWalk(Fit):
    def __init__(self, surface: Surface) -> None:
        self.surface = surface
        self.parameters = len(surface.ages)

    @property
    def log_rates(self) -> Floats:
        return self.surface.log_rates

    def from_fitted(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        return walk(self.log_rates, self.surface.years, horizon, paths, rng)


CANDIDATE = Candidate(RandomWalk, jump_off_in_run="observed")
