"""Lee-Carter by Poisson likelihood (Brouhns, Denuit and Vermunt 2002): ln m = a(x) + b(x) k(t)."""

from lifetab.forecasting.declarations import LikelihoodModel
from lifetab.forecasting.registry import Candidate

POISSON_LEE_CARTER = LikelihoodModel(period=["free"])
CANDIDATE = Candidate(POISSON_LEE_CARTER)
