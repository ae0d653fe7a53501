"""The age-period-cohort model: ln m = a(x) + k(t) + g(t - x)."""

from lifetab.forecasting.declarations import LikelihoodModel, level
from lifetab.forecasting.registry import Candidate

APC = LikelihoodModel(period=[level], cohort=level, cohort_trend=1)
CANDIDATE = Candidate(APC)
