"""Whole tables for the regions that have only an index or two."""

from collections import defaultdict

import numpy as np
import pandas as pd

from lifetab.ages import TOP_AGE, abridged_ages
from lifetab.arrays import Floats
from lifetab.errors import InputError
from lifetab.findings import Findings, some
from lifetab.keys import TABLE, PeriodKey
from lifetab.lifetable.infancy import MALE_SHARE_OF_BIRTHS
from lifetab.lifetable.kernel import Table, build, collapse
from lifetab.modeltables.api import in_form
from lifetab.modeltables.choose import matched
from lifetab.phrases import say
from lifetab.settings.model import Settings
from lifetab.tables import analysis, quality
from lifetab.tables.doubts import DOUBTS
from lifetab.tables.frames import table_frame

_NO_INTERVAL = dict.fromkeys(
    [
        *("ex_lower", "ex_upper", "qx_lower", "qx_upper"),
        *(f"ex_margin_{name}" for name in ("sampling", *DOUBTS)),
    ],
    np.nan,
)


def _both_sexes(female: Table, male: Table) -> Table:
    """The deaths and person-years of the two stationary populations, added."""

    def mixed(of_women: Floats, of_men: Floats) -> Floats:
        # A trace is added so that ages that nobody reaches still have a rate.
        return (1 - MALE_SHARE_OF_BIRTHS) * of_women + MALE_SHARE_OF_BIRTHS * of_men + 1e-300

    deaths = mixed(female.dx, male.dx)
    lived = mixed(female.Lx, male.Lx)
    by_the_dead = mixed(female.dx * female.ax, male.dx * male.ax)
    return build(female.ages, deaths / lived, (by_the_dead / deaths)[..., :-1])


def modelled_tables(
    indices: pd.DataFrame, own: pd.DataFrame, settings: Settings, findings: Findings
) -> dict[str, list[pd.DataFrame]]:
    system = settings.model_tables.system
    open_age = settings.tables.open_age
    tables = dict[PeriodKey, Table]()
    for _, row in indices.iterrows():
        try:
            table = matched(
                system,
                row["sex"],
                row.drop([*TABLE, "file", "row"]).dropna().to_dict(),
                own if len(own) else None,
            )
        except InputError as error:
            findings.add("error", "indices", str(error), row["file"], row["row"])
        else:
            tables[PeriodKey(row["region"], row["sex"], row["year"], span=1)] = in_form(
                table, "complete", TOP_AGE
            )
    for key in list(tables):
        women = key._replace(sex="female")
        if key.sex == "male" and women in tables:
            tables[key._replace(sex="both")] = _both_sexes(tables[women], tables[key])
    parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for key, full in tables.items():
        kinds = {
            "abridged": collapse(full, abridged_ages(0, open_age)),
            "complete": collapse(full, np.arange(open_age + 1)),
        }
        parts["life_tables"] += [
            table_frame([key], kind, table).assign(basis="modelled", modelled=True, **_NO_INTERVAL)
            for kind, table in kinds.items()
        ]
        reasons = quality.marks(1, modelled=True)
        parts["quality"].append(quality.quality_frame([key], reasons, np.zeros(1, int)))
        parts["indicators"].append(analysis.indicator_frame([key], full).assign(basis="modelled"))
        parts["survivorship"].append(
            analysis.survivorship_frame([key], kinds["complete"]).assign(basis="modelled")
        )
    if tables:
        findings.add(
            "warning",
            "modelled_tables",
            say(
                "modelled_tables",
                "The tables of {regions} are modelled ({system}) from inputs.indices, not"
                " observed. They have no interval and no forecast, and are not in any total.",
                regions=some(key.region for key in tables),
                system=system,
            ),
        )
    return parts
