"""The maximum-entropy model, on the first six moments of age at death."""

from lifetab.forecasting.models.maxent import MaximumEntropy
from lifetab.forecasting.registry import Candidate

CANDIDATE = Candidate(
    lambda surface: MaximumEntropy(surface, moments=6),
    jump_off_in_run="observed",
    jump_off_in_fit_model="observed",
)
