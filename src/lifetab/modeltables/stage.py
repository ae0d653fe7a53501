"""The conformity stage: which model life tables each observed table looks like, and where not."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Mask
from lifetab.findings import Findings
from lifetab.keys import TABLE
from lifetab.lifetable.kernel import RADIX, Table
from lifetab.modeltables import departures
from lifetab.modeltables.brass import brass_logit, fit_line
from lifetab.modeltables.choose import system_named
from lifetab.modeltables.corpus import CORPUS_AGES
from lifetab.modeltables.families import E0_RANGE, FAMILIES, tables_of_all_families
from lifetab.modeltables.matching import match_many
from lifetab.phrases import say
from lifetab.plumbing.steps import with_progress
from lifetab.settings.model import Settings

# Of the life tables, whose other columns would only take up memory.
COLUMNS_COMPARED = [*TABLE, "span", "kind", "basis", "age", "mx", "lx", "ex"]
_ABOUT_BEST = 1.25  # our own bound: squared residuals up to this multiple of the least
_RELATIONAL = ("brass", "modified_logit", "log_quad")


def _models(
    sex: str, e0: Floats, lx: pd.DataFrame, own: pd.DataFrame, name: str
) -> dict[str, tuple[Table, Mask]]:
    """Families at each table's e0, and the other systems at its 5q0 and 45q15."""
    families = tables_of_all_families(sex, np.clip(e0, *E0_RANGE))
    models = {name: (table, np.ones(len(e0), bool)) for name, table in families.items()}
    # A table in which nobody died is matched to a very low risk instead.
    child = np.maximum((1 - lx[5] / lx[0]).to_numpy(), 1e-5)
    adult = np.maximum((1 - lx[60] / lx[15]).to_numpy(), 1e-5)
    systems = {each: system_named(each, sex, None) for each in _RELATIONAL}
    if len(own):
        systems[f"own_{name}"] = system_named(name, sex, own)
    for label, system in systems.items():
        targets = {"5q0": child}
        if system.shapes:
            targets["45q15"] = adult
        models[label] = match_many(system, targets)
    return models


def _noise(counts: pd.DataFrame, span: int) -> tuple[pd.Series, pd.Series]:
    """The standard error of a log rate: in each abridged group, and over ages 15-59."""
    groups = CORPUS_AGES[np.searchsorted(CORPUS_AGES, counts["age"], side="right") - 1]
    by_group = counts.assign(age=groups).groupby([*TABLE, "age"])["registered"].sum()
    adults = counts[counts["age"].between(15, 59)].groupby(TABLE)["registered"].sum()
    return 1 / np.sqrt(span * by_group + 0.5), 1 / np.sqrt(span * adults + 0.5)


def _lines(
    lx: pd.DataFrame, table: Table, sound: Mask, ranges: list[tuple[int, int]]
) -> Iterator[pd.DataFrame]:
    """Brass's line through each observed table against its model, over each range of ages."""
    ages, keys = lx.columns.to_numpy(), lx.index[sound]
    names = {name: keys.get_level_values(name).array for name in keys.names}
    for first, last in ranges:
        used = np.flatnonzero((ages >= max(first, 1)) & (ages <= last))
        if len(used) > 2:
            observed = lx.to_numpy()[sound][:, used] / RADIX
            model = table.lx[sound][:, used] / RADIX
            line = fit_line(brass_logit(observed), brass_logit(model))
            fit = {"alpha": line.alpha, "beta": line.beta, "ssr": (line.residuals**2).sum(axis=1)}
            yield pd.DataFrame({**names, "age_from": first, "age_to": last, **fit})


def _residuals(mx: pd.DataFrame, table: Table, sound: Mask) -> pd.Series:
    """ln(observed / model rate) in the closed groups."""
    closed = mx.iloc[:, :-1]
    model = np.where(sound[:, None], table.mx[:, : closed.shape[1]], np.nan)
    return np.log(closed.where(closed > 0) / model).stack()


def conformity_stage(
    life_tables: pd.DataFrame, counts: pd.DataFrame, own: pd.DataFrame, settings: Settings
) -> dict[str, pd.DataFrame]:
    findings = Findings()
    observed = life_tables.query(
        "basis == 'observed' and kind == 'abridged' and sex != 'both' and age <= 85"
    )
    span = observed["span"].min()
    parts = defaultdict(list)
    residuals = []
    risks = []
    for sex, rows in with_progress(observed[observed["span"] == span].groupby("sex"), "sexes"):
        lx = rows.pivot(index=TABLE, columns="age", values="lx")
        mx = rows.pivot(index=TABLE, columns="age", values="mx")
        e0 = rows.pivot(index=TABLE, columns="age", values="ex")[0].to_numpy()
        risks.append((1 - lx[60] / lx[15]).clip(lower=1e-6))
        models = _models(sex, e0, lx, own, settings.model_tables.system)
        for name, model in models.items():
            for line in _lines(lx, *model, settings.conformity.ages):
                parts["fits" if name in FAMILIES else "systems"].append(line.assign(family=name))
        residuals.append(
            pd.DataFrame({name: _residuals(mx, *model) for name, model in models.items()})
        )
    if not parts:
        findings.add(
            "note",
            "conformity_skipped",
            say(
                "conformity_skipped",
                "No table was compared with the model life tables, which are for one sex and"
                " unborrowed rates.",
            ),
        )
        empty = dict.fromkeys(("fits", "systems", "residuals"), pd.DataFrame())
        return empty | {"findings": findings.frame()}
    keys = [*TABLE, "age_from", "age_to"]
    table = pd.concat(residuals).sort_index()
    fits = pd.concat(parts["fits"]).sort_values([*keys, "ssr"], ignore_index=True)
    fits = fits.assign(
        rank=fits.groupby(keys).cumcount() + 1,
        about_best=fits["ssr"] <= _ABOUT_BEST * fits.groupby(keys)["ssr"].transform("min"),
    )
    noise, adult_noise = _noise(counts, span)
    risk = pd.concat(risks)
    departures.report_departures(table, noise.reindex(table.index), findings)
    departures.report_sexes(risk, adult_noise.reindex(risk.index), findings)
    departures.report_families(fits, adult_noise.reindex(risk.sort_index().index), findings)
    return {
        "fits": fits,
        "systems": (
            pd.concat(parts["systems"])
            .rename(columns={"family": "system"})
            .sort_values([*keys, "ssr"])
        ),
        "residuals": (
            table.rename_axis(columns="system").stack().dropna().reset_index(name="residual")
        ),
        "findings": findings.frame(),
    }
