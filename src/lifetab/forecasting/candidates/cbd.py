"""Cairns, Blake and Dowd (2006): each year's logit q is a straight line in age."""

from lifetab.forecasting.declarations import LikelihoodModel, level, slope
from lifetab.forecasting.registry import Candidate

CBD = LikelihoodModel(period=[level, slope], age_level=False, link="logit")
CANDIDATE = Candidate(CBD)
