"""Official life tables from death registers and censuses.

The names in `__all__` are the public Python interface. The subpackages are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.2.0"

if TYPE_CHECKING:
    from lifetab.capture.study import capture_recapture as capture_recapture
    from lifetab.completeness.adair_lopez import adair_lopez as adair_lopez
    from lifetab.completeness.extinct_generations import extinct_generations as extinct_generations
    from lifetab.completeness.extinct_generations import preston_coale as preston_coale
    from lifetab.completeness.growth_balance import brass_growth_balance as brass_growth_balance
    from lifetab.completeness.growth_balance import growth_balance as growth_balance
    from lifetab.completeness.intercensal import Intercensal as Intercensal
    from lifetab.errors import AdjustmentWarning as AdjustmentWarning
    from lifetab.errors import InputError as InputError
    from lifetab.forecasting.api import fit_model as fit_model
    from lifetab.forecasting.declarations import LikelihoodModel as LikelihoodModel
    from lifetab.forecasting.fit import FitFailed as FitFailed
    from lifetab.forecasting.fitted import FittedModel as FittedModel
    from lifetab.forecasting.scores import error_measures as error_measures
    from lifetab.forecasting.whole_country import forecast_rates as forecast_rates
    from lifetab.modeltables.api import fit_system as fit_system
    from lifetab.modeltables.api import fit_united_nations as fit_united_nations
    from lifetab.modeltables.api import model_table as model_table
    from lifetab.modeltables.validity import predictive_validity as predictive_validity
    from lifetab.pipeline.one_file import read_input as read_input
    from lifetab.population.heaping import bachi as bachi
    from lifetab.population.heaping import myers as myers
    from lifetab.population.heaping import un_age_sex_index as un_age_sex_index
    from lifetab.population.heaping import whipple as whipple
    from lifetab.population.smoothing import smooth_ages as smooth_ages
    from lifetab.tables.api import life_table as life_table
    from lifetab.tables.measures import arriaga as arriaga
    from lifetab.tables.measures import compare_conversions as compare_conversions
    from lifetab.tables.measures import indicators as indicators
    from lifetab.tables.measures import survivorship_ratios as survivorship_ratios

# Imported on first use, so that the command line starts quickly.
_HOMES = {
    "AdjustmentWarning": "errors",
    "InputError": "errors",
    "read_input": "pipeline.one_file",
    "life_table": "tables.api",
    "arriaga": "tables.measures",
    "compare_conversions": "tables.measures",
    "indicators": "tables.measures",
    "survivorship_ratios": "tables.measures",
    "fit_model": "forecasting.api",
    "forecast_rates": "forecasting.whole_country",
    "FittedModel": "forecasting.fitted",
    "LikelihoodModel": "forecasting.declarations",
    "FitFailed": "forecasting.fit",
    "error_measures": "forecasting.scores",
    "Intercensal": "completeness.intercensal",
    "growth_balance": "completeness.growth_balance",
    "brass_growth_balance": "completeness.growth_balance",
    "extinct_generations": "completeness.extinct_generations",
    "preston_coale": "completeness.extinct_generations",
    "adair_lopez": "completeness.adair_lopez",
    "whipple": "population.heaping",
    "myers": "population.heaping",
    "bachi": "population.heaping",
    "un_age_sex_index": "population.heaping",
    "smooth_ages": "population.smoothing",
    "capture_recapture": "capture.study",
    "model_table": "modeltables.api",
    "fit_system": "modeltables.api",
    "fit_united_nations": "modeltables.api",
    "predictive_validity": "modeltables.validity",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'lifetab' has no attribute {name!r}")
    return getattr(import_module(f"lifetab.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
