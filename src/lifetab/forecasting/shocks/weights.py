"""How much each unusual year counts: what the user says, and else what is found."""

from collections.abc import Collection, Mapping

from lifetab.errors import InputError, tell
from lifetab.findings import runs
from lifetab.forecasting.ensemble.outlook import Outlook
from lifetab.forecasting.shocks.finding import FEWEST_ORDINARY_YEARS, shock_years
from lifetab.forecasting.surface import Surface
from lifetab.geography import Geography
from lifetab.keys import SeriesKey
from lifetab.phrases import say
from lifetab.settings.forecast import Forecast


def stated_weights(settings: Forecast) -> dict[int, float]:
    """The years that the user counts less than in full."""
    weights = dict.fromkeys(settings.exclude_years, 0.0) | settings.shock_weights
    return {year: weight for year, weight in weights.items() if weight < 1}


def how_it_fades(settings: Forecast) -> str:
    if settings.shock_half_life == 0:
        return say("fading.at_once", "its excess is taken to vanish at once")
    if settings.shock_half_life == 1:
        return say("fading.yearly", "its excess is taken to halve each year")
    return say(
        "fading.slowly",
        "its excess is taken to halve every {years:g} years",
        years=settings.shock_half_life,
    )


def tell_of_shocks(outlooks: Collection[Outlook]) -> None:
    """Python's form of a run's warning, that the data end in a shock which nobody has named."""
    for outlook in outlooks:
        found = outlook.weights.keys() - stated_weights(outlook.settings).keys()
        if outlook.last_year in found:
            tell(
                f"Mortality lies well above its trend in {runs(found)}, so those years are kept out"
                f" of the trend. The data end in such a year, and {how_it_fades(outlook.settings)}."
                ' If the rise will last, pass shocks="fit". shock_weights of 0 confirm the shock.'
            )
            return


def tell_of_absent_years(settings: Forecast, years: Collection[int]) -> None:
    """Python's form of a run's warning, that a setting matches nothing."""
    for name in ("exclude_years", "shock_weights"):
        absent = set(getattr(settings, name)) - set(years)
        if absent:
            tell(f"{name} names {runs(absent)} to no effect, as the data are of {runs(years)}.")


def found_shocks(
    observed: Mapping[SeriesKey, Surface], geography: Geography, settings: Forecast
) -> dict[str, list[int]]:
    """By region, the shocks of which the settings say nothing. A part also has its whole's."""
    stated = stated_weights(settings)
    ordinary = settings.shock_weights.keys() - stated.keys()
    by_region: dict[str, list[Surface]] = {}
    for key, surface in observed.items():
        by_region.setdefault(key.region, []).append(surface)
    found: dict[str, list[int]] = {}
    for region in sorted(by_region, key=geography.level):
        sexes = by_region[region]
        top = geography.top(region)
        years = set(sexes[0].years.tolist())
        shared = [year for year in found.get(top, []) if year in years]
        if len(years - {*stated, *shared}) < FEWEST_ORDINARY_YEARS:
            shared = []
        own = shock_years(sexes, [*stated, *shared], ordinary, is_a_part=top != region)
        found[region] = sorted([*shared, *own])
    return found


def outlooks_with(
    found: Mapping[str, list[int]], observed: Mapping[SeriesKey, Surface], settings: Forecast
) -> dict[SeriesKey, Outlook]:
    """`observed` has every year that `forecast.fit_years` allows, the excluded ones among them."""
    outlooks = {}
    for key, surface in observed.items():
        weights = stated_weights(settings)
        if settings.leaves_shocks_out:
            weights |= dict.fromkeys(found[key.region], 0.0)
        if settings.shock_weights and len(surface.without(weights).years) < FEWEST_ORDINARY_YEARS:
            raise InputError(
                f"shock_weights leaves {key.region} fewer than {FEWEST_ORDINARY_YEARS} ordinary"
                f" years among {runs(surface.years)}. Weigh fewer years, or give more of them."
            )
        outlooks[key] = Outlook(surface, weights, settings)
    return outlooks


def outlooks_of(
    observed: Mapping[SeriesKey, Surface], geography: Geography, settings: Forecast
) -> dict[SeriesKey, Outlook]:
    found = found_shocks(observed, geography, settings) if settings.leaves_shocks_out else {}
    return outlooks_with(found, observed, settings)
