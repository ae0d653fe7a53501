"""Plat (2009): a(x), a level, a slope and a term for the young in each year, and cohorts."""

from lifetab.forecasting.declarations import LikelihoodModel, level, slope, youth
from lifetab.forecasting.registry import Candidate

PLAT = LikelihoodModel(
    period=[level, slope, youth], cohort=level, cohort_trend=2, cohort_process="ar2"
)
CANDIDATE = Candidate(PLAT)
