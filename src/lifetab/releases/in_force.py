"""The options that were in force when a release was made, under the names that they have today.

A release stores every setting, defaults included. So one that lacks a setting was made before
that setting existed.
"""

from collections.abc import Collection, Mapping
from typing import Any

from lifetab.settings.model import Settings

Stored = Mapping[str, Any]  # settings as a manifest holds them


def is_earlier(stored: Stored) -> bool:
    """Whether these settings date from before `intervals`, and so from the earlier methods."""
    return "intervals" not in stored


def _left_the_method_to_lifetab(stored: Stored) -> bool:
    """With given factors, `auto` has always meant those factors."""
    completeness = stored["completeness"]
    has_factors = completeness["given"] is not None or stored["inputs"]["completeness"]
    return completeness["method"] == "auto" and not has_factors


def _predates_timing(stored: Stored) -> bool:
    return "timing" not in stored["exposure"]


def _predates_convergence(stored: Stored) -> bool:
    return "method" not in stored["forecast"]


def _predates_corrected_totals(stored: Stored) -> bool:
    return "method" not in stored["capture"]


def _opened_as_then(held: Any, stored: Any) -> Any:
    """`held` is a file's hints, or a list or a mapping of such, and `stored` is their like."""
    if isinstance(held, list):
        return [_opened_as_then(*pair) for pair in zip(held, stored, strict=True)]
    if isinstance(held, dict):
        return {name: _opened_as_then(sources, stored[name]) for name, sources in held.items()}
    return held if "opening" in stored else held.model_copy(update={"opening": "earlier"})


def settings_in_force(settings: Settings, stored: Stored) -> Settings:
    """`settings` are the stored ones as they are read today. The result repeats the release."""
    sources = {name: held for name, held in settings.inputs if stored["inputs"].get(name)}
    inputs = settings.inputs.model_copy(update=_opened_as_then(sources, stored["inputs"]))
    settings = settings.model_copy(update={"inputs": inputs})
    if _predates_timing(stored):
        exposure = settings.exposure.model_copy(update={"timing": "as_given"})
        settings = settings.model_copy(update={"exposure": exposure})
    if _predates_convergence(stored):
        forecast = settings.forecast.model_copy(update={"method": "straight"})
        settings = settings.model_copy(update={"forecast": forecast})
    if _predates_corrected_totals(stored):
        capture = settings.capture.model_copy(update={"method": "single_model"})
        settings = settings.model_copy(update={"capture": capture})
    if "protection" not in stored["publish"]:
        publish = settings.publish.model_copy(update={"protection": "earlier"})
        settings = settings.model_copy(update={"publish": publish})
    if not is_earlier(stored):
        return settings
    completeness = settings.completeness
    if _left_the_method_to_lifetab(stored):
        completeness = completeness.model_copy(update={"method": "hill_if_plausible"})
    return settings.model_copy(update={"completeness": completeness, "intervals": "narrow"})


def changed_methods(
    old: Stored, new: Stored, checks: Collection[str] = (), has_forecast: bool = False
) -> list[str]:
    """The methods that changed between two releases although nobody changed a setting.

    The names are those of the sentences in the revision note and in the report's words.
    `checks` are those of the new release's findings, which show whether a method had work to do.
    """
    changed = []
    is_timed_anew = _predates_timing(old) and new["exposure"].get("timing") == "whole_year"
    if is_timed_anew and "population_date" in checks:
        changed.append("new_timing")
    if (
        has_forecast
        and _predates_convergence(old)
        and new["forecast"].get("method") == "converging"
    ):
        changed.append("new_forecast")
    has_lists = new["inputs"]["death_lists"] or new["inputs"]["capture_counts"]
    if (
        has_lists
        and _predates_corrected_totals(old)
        and new["capture"].get("method") == "corrected"
    ):
        changed.append("new_total")
    if not is_earlier(old) or is_earlier(new):
        return changed
    has_rates_to_correct = new["inputs"]["population"] or new["inputs"]["census"]
    both_say_auto = _left_the_method_to_lifetab(old) and _left_the_method_to_lifetab(new)
    if has_rates_to_correct and both_say_auto:
        changed.append("new_completeness")
    if new["intervals"] != "narrow":
        changed.append("new_intervals")
    return changed
