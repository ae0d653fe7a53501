"""Which paragraphs of the methods section apply to this run, from what it really did."""

from collections.abc import Iterator, Mapping

import pandas as pd

from lifetab.settings.model import Settings

_BY_FINDING = (
    "unknown_age_spread",
    "ages_smoothed",
    "ages_joined",
    "exposure_derived",
    "deaths_interpolated",
    "rate_floor",
    "weighted_by_deaths",
)
_OF_TABLES = (
    "deaths_ungrouped",
    "q0_from_births",
    "child_mortality_replaced",
    "pattern_borrowed",
    "modelled_tables",
)


def _topics(public: Mapping[str, pd.DataFrame], settings: Settings) -> Iterator[str]:
    checks = set(public["findings"]["check"])
    yield from (check for check in _BY_FINDING if check in checks)
    yield from ["linked"] * ("linked" in checks) + ["capture"] * ("capture_estimates" in public)
    if "completeness" in public:
        applied = public["completeness"].query("applied")["method"].unique()
        yield from dict.fromkeys(f"by_{'seg' if 'seg' in method else method}" for method in applied)
    yield from (check for check in _OF_TABLES if check in checks)
    if "bridge" in public:
        yield from [settings.tables.graduation] * (settings.tables.graduation != "none")
        yield from (settings.tables.old_age, "conversion", "intervals")
    yield from ["conformity"] * ("conformity" in public) + ["selection"] * (
        "model_scores" in public
    )
    if "forecast_life_tables" in public:
        yield (
            "ensemble"
            if set(public["forecast_life_tables"]["model"]) == {"ensemble"}
            else "named_model"
        )


def methods(
    public: Mapping[str, pd.DataFrame], settings: Settings, words: Mapping[str, Mapping]
) -> list[tuple[str, list[str]]]:
    """Paragraphs, each with its citations."""
    chosen = public.get("capture_estimates", pd.DataFrame({"chosen": [], "model": []})).query(
        "chosen == True"
    )["model"]
    facts = {
        "conversion": settings.tables.conversion,
        "infant": settings.tables.infant,
        "level": f"{100 * settings.level:g}",
        "system": settings.model_tables.system,
        "capture_model": ", ".join(chosen) or "-",
        "candidates": public["model_fits"].query("model != 'ensemble'")["model"].nunique()
        if "model_fits" in public
        else 0,
        "models": ", ".join(public["forecast_life_tables"]["model"].unique())
        if "forecast_life_tables" in public
        else "",
    }
    chosen_by = {"conversion": settings.tables.infant, "modelled_tables": facts["system"]}
    cited = words["citations"]
    return [
        (
            words["methods"][topic].format(**facts),
            cited.get(topic, []) + cited.get(chosen_by.get(topic), []),
        )
        for topic in _topics(public, settings)
    ]
