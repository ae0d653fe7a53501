"""The referee's check for a step in e0 that the method made, and not the register."""

import numpy as np
import pandas as pd

from lifetab.ages import END, abridged_ages
from lifetab.arrays import Floats, ratio
from lifetab.findings import Findings
from lifetab.keys import TABLE
from lifetab.phrases import join, say
from lifetab.settings.model import Settings
from lifetab.tables.counts import SingleAgeCounts
from lifetab.tables.faults import beyond_chance, regions_and_years
from lifetab.tables.kinds import full_table

# Our judgement, in years of e0: about twice a good year's progress.
_LEAST_JUMP = 0.5


def _as_the_register_moved(
    yearly: SingleAgeCounts, mx: Floats, registered: Floats, before: int, after: int
) -> Floats:
    """The rates of `before`, moved as the registered ones did in the groups that both years have.

    Each year's deaths are set against those that the same rates would give, so that the ageing
    of the people within a group is not taken for a change.
    """
    ages = abridged_ages(0, END - 1)
    starts = ages[yearly.starts_group[before, ages] & yearly.starts_group[after, ages]]
    deaths = np.add.reduceat(registered[[before, after]], starts, axis=1)
    expected = np.add.reduceat(mx[before] * yearly.exposure[[before, after]], starts, axis=1)
    earlier, later = ratio(deaths + 0.5, expected, 1)  # half a death, for groups without any
    return mx[before] * np.repeat(later / earlier, np.diff(starts, append=END))


def _cause_of_jump(yearly: SingleAgeCounts, before: int, after: int, of_children: bool) -> str:
    if of_children:
        return say(
            "jump_made_by_method.children",
            "the correction of children's deaths changed: check those deaths, and any outside 5q0",
        )
    causes = []
    earlier, later = ratio(yearly.all_registered, yearly.all_corrected, 1)[[before, after]]
    if abs(later / earlier - 1) > 0.01:
        causes.append(
            say(
                "jump_made_by_method.completeness",
                "the completeness assumed went from {before:.0%} to {after:.0%}: give a steadier"
                " series in inputs.completeness",
                before=earlier,
                after=later,
            )
        )
    earlier, later = yearly.open_ages[[before, after]]
    if earlier != later:
        causes.append(
            say(
                "jump_made_by_method.open_age",
                "the open age group went from {before}+ to {after}+: close every year alike with"
                " exposure.open_age",
                before=earlier,
                after=later,
            )
        )
    return join("; and ", causes) or (
        say(
            "jump_made_by_method.model",
            "the rates were modelled differently: compare the two years' `modelled_from` in"
            " quality.csv, and fix tables.old_age_from",
        )
    )


def check_jumps(
    figures: pd.DataFrame,
    yearly: SingleAgeCounts,
    mx: Floats,
    registered: Floats,
    settings: Settings,
    findings: Findings,
) -> None:
    later = figures.assign(row=figures.index)
    steps = later.merge(later.assign(year=later["year"] + 1), on=TABLE, suffixes=("", "_before"))
    steps["step"] = steps["e0"] - steps["e0_before"]
    chance = beyond_chance(len(steps)) * np.hypot(steps["e0_error"], steps["e0_error_before"])
    steps["least"] = np.maximum(chance, _LEAST_JUMP)
    faults = []
    for jump in steps[steps["step"].abs() > steps["least"]].itertuples():
        moved = _as_the_register_moved(yearly, mx, registered, jump.row_before, jump.row)
        published, shown = full_table(
            np.array([mx[jump.row], moved]), jump.sex, settings.tables
        ).ex[:, [0, 5]]
        made, made_from_age_5 = published - shown
        # A method that evens out a step in the register has made no jump.
        if made * np.sign(jump.step) > max(jump.least, abs(jump.step) / 2):
            of_children = abs(made_from_age_5) < abs(made) / 2
            cause = _cause_of_jump(yearly, jump.row_before, jump.row, of_children)
            faults.append(jump._asdict() | {"made": made, "cause": cause})
    if not faults:
        return
    faults.sort(key=lambda fault: abs(fault["made"]), reverse=True)
    found, worst = pd.DataFrame(faults), faults[0]
    findings.add(
        "warning",
        "jump_made_by_method",
        say(
            "jump_made_by_method",
            "e0 takes a step that the registered rates do not show in {where}. At worst, {sex} e0"
            " moves by {step:+.1f} years into {year}, and by the register {registered:+.1f}. Do"
            " not read it as a change in mortality. That year {cause}.",
            where=regions_and_years(found),
            sex=worst["sex"],
            step=worst["step"],
            year=worst["year"],
            registered=worst["step"] - worst["made"],
            cause=worst["cause"],
        ),
    )
