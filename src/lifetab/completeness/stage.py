"""The completeness stage: estimate the share of deaths registered, and correct for it."""

from itertools import pairwise

import numpy as np
import pandas as pd

from lifetab.ages import join_counts, split_counts
from lifetab.calendars import Calendar
from lifetab.completeness.growth_balance import growth_balance
from lifetab.completeness.intercensal import NotEstimable, between
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.population.stage import DATED, YEARLY, by_series, derive_exposure, paired_counts
from lifetab.settings.model import Completeness


def completeness_stage(
    counts: pd.DataFrame,
    single_ages: pd.DataFrame,
    census: pd.DataFrame,
    births: pd.DataFrame,
    settings: Completeness,
    calendar: Calendar,
) -> dict[str, pd.DataFrame]:
    findings = Findings()
    deaths, censuses = (
        split_counts(counts, YEARLY, "deaths"),
        split_counts(census, DATED, "population"),
    )
    exposure = split_counts(single_ages, YEARLY, "exposure")
    method = "given" if settings.method == "auto" and settings.given else settings.method
    rows, corrected = [], dict(deaths)
    for (region, sex), yearly in by_series(deaths).items():
        factor, name, reason = 1.0, "none", "there are not two censuses"
        if method == "given":
            given = settings.given.get(sex) if isinstance(settings.given, dict) else settings.given
            if given is None:
                raise InputError(
                    f"completeness.given has no factor for {sex}. Add one; 1 means complete."
                )
            factor, name = given, "given"
        elif method != "none":
            counted = by_series(censuses).get((region, sex), {})
            for pair in reversed(list(pairwise(counted))):
                try:
                    fit = growth_balance(
                        between({date: counted[date] for date in pair}, yearly, calendar),
                        settings.ages,
                    )
                except NotEstimable as error:
                    reason = str(error)
                    continue
                if fit.completeness > 1:
                    reason = (
                        f"Hill's method gives {fit.completeness:.2f}, and deaths are never removed"
                    )
                    break
                factor, name = fit.completeness, "ggb"
                for date in counted:
                    coverage = fit.k1 if date <= pair[0] else fit.k2
                    censuses[region, date, sex] = counted[date].times(1 / coverage)
                for year in yearly:
                    coverage = np.interp(
                        year + 0.5, [calendar.time(date) for date in pair], [fit.k1, fit.k2]
                    )
                    exposure[region, year, sex] = exposure[region, year, sex].times(1 / coverage)
                break
            if name == "none":
                findings.add(
                    "warning",
                    "not_corrected",
                    f"Deaths of {region}, {sex} were not corrected: {reason}. If registration is"
                    " incomplete, e0 is too high; set completeness.given.",
                )
        rows.append((region, sex, name, factor, np.nan, np.nan, True))
        corrected |= {(region, year, sex): dead.times(1 / factor) for year, dead in yearly.items()}
    if single_ages["derived"].any():
        # Carried along cohorts again: with too few deaths, too many people grew old.
        exposure = derive_exposure(corrected, censuses, births, calendar)
    return {
        "counts": (
            paired_counts(corrected, exposure).assign(
                deaths_lower=lambda rows: rows["deaths"],
                deaths_upper=lambda rows: rows["deaths"],
                registered=join_counts(YEARLY, deaths=deaths)["deaths"],
            )
        ),
        "single_ages": join_counts(YEARLY, exposure=exposure),
        "estimates": pd.DataFrame(
            rows, columns=["region", "sex", "method", "completeness", "lower", "upper", "applied"]
        ),
        "findings": findings.frame(),
    }
