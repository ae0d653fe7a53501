"""The maximum-entropy model, on the first four moments of age at death."""

from lifetab.forecasting.models.maxent import MaximumEntropy
from lifetab.forecasting.registry import Candidate

CANDIDATE = Candidate(
    lambda surface: MaximumEntropy(surface, moments=4),
    jump_off_in_run="observed",
    jump_off_in_fit_model="observed",
)
