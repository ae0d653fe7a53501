"""The conformity stage: which model life table each observed table looks like."""

import numpy as np
import pandas as pd

from lifetab.findings import Findings
from lifetab.lifetable.kernel import RADIX
from lifetab.modeltables.brass import brass_logit, fit_line
from lifetab.modeltables.families import AGES, E0_RANGE, FAMILIES, family_tables
from lifetab.settings.model import Conformity


def conformity_stage(life_tables: pd.DataFrame, settings: Conformity) -> dict[str, pd.DataFrame]:
    shortest = life_tables[life_tables["span"] == life_tables["span"].min()]
    yearly = shortest.query("kind == 'abridged' and sex != 'both'")
    fits = []
    for sex, rows in yearly.groupby("sex"):
        wide = rows.pivot(index=["region", "sex", "year"], columns="age", values=["lx", "ex"])
        ages = wide["lx"].columns.to_numpy()
        observed = brass_logit(wide["lx"].to_numpy() / RADIX)
        e0 = np.clip(wide["ex"][0].to_numpy(), *E0_RANGE)
        for family in FAMILIES:
            standard = brass_logit(
                family_tables(family, sex, e0).lx[:, np.isin(AGES, ages)] / RADIX
            )
            for first, last in settings.ages:
                used = (ages >= max(first, 1)) & (ages <= last)
                line = fit_line(observed[:, used], standard[:, used])
                fits.append(
                    wide.index.to_frame(index=False).assign(
                        family=family,
                        age_from=first,
                        age_to=last,
                        alpha=line.alpha,
                        beta=line.beta,
                        ssr=(line.residuals**2).sum(axis=1),
                    )
                )
    frame = pd.DataFrame()
    if fits:
        keys = ["region", "sex", "year", "age_from", "age_to"]
        frame = pd.concat(fits).sort_values([*keys, "ssr"], ignore_index=True)
        frame["rank"] = frame.groupby(keys).cumcount() + 1
    return {"fits": frame, "findings": Findings().frame()}
