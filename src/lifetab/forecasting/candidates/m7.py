"""Model M7 of Cairns et al. (2009): logit q is a parabola in age, plus a cohort effect."""

from lifetab.forecasting.declarations import LikelihoodModel, curvature, level, slope
from lifetab.forecasting.registry import Candidate

M7 = LikelihoodModel(
    period=[level, slope, curvature],
    cohort=level,
    age_level=False,
    link="logit",
    cohort_trend=2,
    cohort_process="ar2",
)
CANDIDATE = Candidate(M7)
