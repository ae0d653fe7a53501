"""The published rates of one region: its model's, for each sex and for both, to age 110+."""

import zlib
from dataclasses import dataclass, replace

import numpy as np

from lifetab.ages import END, SINGLE_AGES
from lifetab.arrays import Floats, ratio
from lifetab.forecasting.contest.trials import fitter, jump_off_of
from lifetab.forecasting.fit import FitFailed
from lifetab.forecasting.models.ensemble import Ensemble
from lifetab.forecasting.models.smoothing import smooth_over_age
from lifetab.forecasting.populations import OPEN_AGE
from lifetab.forecasting.projection.paths import simulate_paths
from lifetab.forecasting.surface import Surface
from lifetab.keys import SeriesKey
from lifetab.lifetable.old_age import fit_law
from lifetab.settings.model import Settings
from lifetab.settings.stages import Tables

_PAIR = ("female", "male")


@dataclass(frozen=True)
class Projection:
    """ln m by (age, year), and simulated departures from it by (path, age, year to the target)."""

    model: str
    first_year: int
    last_fitted: Floats
    log_rates: Floats
    departures: Floats
    exposure: Floats  # by age in the last year fitted


def _project(
    name: str, surface: Surface, horizon: int, far_horizon: int, settings: Settings, region: str
) -> Projection:
    """Ages that the model is not fitted to come from the ensemble."""
    options = settings.forecast
    # Seeded by name, so that adding a region changes no other's interval.
    rng = np.random.default_rng([settings.seed, zlib.crc32(f"{region}/{surface.sex}".encode())])
    log_rates = np.empty((len(surface.ages), far_horizon))
    last = np.empty(len(surface.ages))
    departures = np.empty((options.paths, len(surface.ages), horizon))
    whole = name == "ensemble" or options.ages == (0, OPEN_AGE)
    for model in [name] if whole else ["ensemble", name]:
        refit = fitter(model, options)
        fit = refit(surface)
        ages, jump_off = fit.surface.ages, jump_off_of(fit, options)
        try:
            central = fit.project(far_horizon, jump_off)
        except FitFailed:
            # Only cohort tables look this far; past the target they follow the ensemble's change.
            central = fit.project(horizon, jump_off)
            further = Ensemble(surface).project(far_horizon)[ages]
            central = np.hstack(
                [central, further[:, horizon:] + (central - further[:, :horizon])[:, -1:]]
            )
        departures[:, ages] = (
            simulate_paths(fit, refit, horizon, jump_off, options.paths, rng) - central[:, :horizon]
        )
        smooth = settings.tables.graduation != "none" and model != "ensemble"
        log_rates[ages] = smooth_over_age(ages, central) if smooth else central
        last[ages] = fit.log_rates[:, -1]
    return Projection(
        name,
        int(surface.years[-1]) + 1,
        last,
        np.clip(log_rates, -25, 1),
        departures,
        surface.exposure[:, -1],
    )


def uncrossed(female: Projection, male: Projection) -> tuple[Projection, Projection]:
    """Men's rates may come down to women's, but go below only as far as they already are."""
    floor = np.minimum(male.last_fitted - female.last_fitted, 0)[:, None]
    half = np.maximum(floor - (male.log_rates - female.log_rates), 0) / 2
    return replace(female, log_rates=female.log_rates - half), replace(
        male, log_rates=male.log_rates + half
    )


def together(female: Projection, male: Projection) -> Projection:
    """Both sexes: expected deaths summed over the last year's exposure.

    Paths are paired by rank, since a good or a bad future is shared by the sexes.
    """
    exposure = female.exposure + male.exposure
    shares = [ratio(each.exposure, exposure, 0.5)[:, None] for each in (female, male)]
    horizon, central, paths = female.departures.shape[2], [], []
    for share, each in zip(shares, (female, male), strict=True):
        central.append(share * np.exp(each.log_rates))
        deaths = np.einsum(
            "pxt,xt->p", each.departures, central[-1][:, :horizon] * exposure[:, None]
        )
        paths.append(central[-1][:, :horizon] * np.exp(each.departures[np.argsort(deaths)]))
    log_rates = np.log(central[0] + central[1])
    model = female.model if female.model == male.model else f"{female.model}+{male.model}"
    return replace(
        female,
        model=model,
        log_rates=log_rates,
        departures=np.log(paths[0] + paths[1]) - log_rates[:, :horizon],
        exposure=exposure,
    )


def closed_rates(projection: Projection, law_from: int, settings: Tables) -> Floats:
    """Rates by (year, age to 110+), closed by the same law as the observed tables."""
    rates = np.pad(np.exp(projection.log_rates.T), ((0, 0), (0, END - OPEN_AGE - 1)), mode="edge")
    weights = np.pad(projection.exposure[:OPEN_AGE] + 1e-3, (0, END - OPEN_AGE))
    # Scaled up because these rates carry no noise for the law's prior to tame.
    weights = np.broadcast_to(weights * 1e6 / weights[80:].sum(), rates.shape)
    law = fit_law(rates * weights, weights, settings.old_age)
    # The law comes in over five years of age, so that there is no step.
    share = np.clip((SINGLE_AGES - min(law_from, OPEN_AGE - 5) + 1) / 5, 0, 1)
    return rates ** (1 - share) * law**share


def path_rates(projection: Projection, rates: Floats, year: int) -> Floats:
    """Simulated rates of one year ahead, by (path, age to 110+)."""
    return rates[year] * np.exp(projection.departures[:, np.minimum(SINGLE_AGES, OPEN_AGE), year])


def region_projections(
    region: str,
    surfaces: dict[SeriesKey, Surface],
    chosen: dict[SeriesKey, str],
    target: int,
    far: int,
    settings: Settings,
) -> dict[str, Projection]:
    projections = {
        sex: _project(
            name,
            surfaces[region, sex],
            target - surfaces[region, sex].years[-1],
            far - surfaces[region, sex].years[-1],
            settings,
            region,
        )
        for (place, sex), name in chosen.items()
        if place == region
    }
    if set(_PAIR) <= set(projections):
        pair = projections["female"], projections["male"]
        pair = uncrossed(*pair) if {each.model for each in pair} == {"ensemble"} else pair
        projections = dict(zip(_PAIR, pair, strict=True)) | {"both": together(*pair)}
    return projections
