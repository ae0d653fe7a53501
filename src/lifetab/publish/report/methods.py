"""Which paragraphs of the methods section apply to this run, from what it really did."""

from collections.abc import Mapping
from typing import NamedTuple

from lifetab.findings import runs
from lifetab.publish.public import Publication
from lifetab.publish.references import full_citation

# A finding of one of these checks shows that a step was taken, and names its paragraph.
_CHECKS_ON_COUNTS = (
    "unknown_age_spread",
    "ages_smoothed",
    "ages_joined",
    "exposure_derived",
    "deaths_interpolated",
    "rate_floor",
    "weighted_by_deaths",
    "linked",
)
_CHECKS_ON_TABLES = (
    "deaths_ungrouped",
    "q0_from_births",
    "child_mortality_replaced",
    "old_ages_modelled",
    "old_ages_adjusted",
    "pattern_borrowed",
    "modelled_tables",
)
# These completeness methods share the paragraph of another.
_DESCRIBED_AS = {"ggb_seg": "seg", "seg_delta": "seg"}


class Paragraph(NamedTuple):
    text: str
    citations: list[str]


def _correction_topics(publication: Publication) -> list[str]:
    options = publication.settings.completeness
    applied = publication.tables["completeness"].query("applied")["method"].unique()
    topics = []
    for method in applied:
        if method == "complete" and options.method == "complete":
            topics.append("by_declaration")
        elif method == "complete" and options.method == "auto":
            topics.append("by_evidence_complete")
        else:
            topics.append("by_" + _DESCRIBED_AS.get(method, method))
    asked_for_own = options.children == "own" or (
        options.children == "auto" and "weighed" in applied
    )
    factors = publication.tables.get("completeness_by_year")
    if asked_for_own and factors is not None and (factors["children"] != factors["adults"]).any():
        topics.append("children_apart")
    return list(dict.fromkeys(topics))


def _topics(publication: Publication) -> list[str]:
    """The paragraphs' names in words/, in the order of the stages."""
    public, settings = publication.tables, publication.settings
    checks = set(public["findings"]["check"])
    topics = [check for check in _CHECKS_ON_COUNTS if check in checks]
    if "capture_estimates" in public and public["capture_estimates"]["chosen"].any():
        topics.append("capture")
        if publication.settings.capture.method == "corrected":
            topics.append("capture_corrected")
    if "completeness" in public:
        topics += _correction_topics(publication)
    topics += [check for check in _CHECKS_ON_TABLES if check in checks]
    if "bridge" in public:  # It is there if any table was made from counts.
        if settings.tables.graduation != "none":
            topics.append(settings.tables.graduation)
        topics += [settings.tables.old_age, "conversion", "old_ages_judged"]
        topics.append("narrow_intervals" if settings.narrow_intervals else "intervals")
    if "quality" in public:
        topics.append("grades")
    if "conformity" in public:
        topics.append("conformity")
    if "model_scores" in public:
        topics.append("selection")
    if "forecast_life_tables" in public:
        if set(public["forecast_life_tables"]["model"].unique()) == {"ensemble"}:
            topics.append("ensemble")
            if settings.forecast.converges:
                is_given = settings.forecast.long_term_rate is not None
                topics.append("given_long_term_rate" if is_given else "usual_long_term_rate")
        else:
            topics.append("named_model")
    if "excess_deaths" in public:
        topics.append("shocks")
    return topics


def _facts(publication: Publication, words: Mapping[str, Mapping]) -> dict[str, object]:
    """What fills the blanks in the paragraphs."""
    public, settings = publication.tables, publication.settings
    writing = words["writing"]

    def label(name: str) -> str:
        return words["labels"].get(name, name)

    facts: dict[str, object] = {
        "conversion": label(settings.tables.conversion),
        "infant": label(settings.tables.infant),
        "level": f"{100 * settings.level:g}",
        "system": label(settings.model_tables.system),
    }
    if "capture_estimates" in public:
        chosen = public["capture_estimates"].query("chosen")
        facts["capture_model"] = ", ".join(chosen["model"]) or "-"
    if "model_fits" in public:
        facts["candidates"] = public["model_fits"].query("model != 'ensemble'")["model"].nunique()
    if "forecast_life_tables" in public:
        models = public["forecast_life_tables"]["model"].unique()
        facts["models"] = writing["comma"].join(map(label, models))
    if "excess_deaths" in public:
        years = runs(public["excess_deaths"]["year"]).replace(", ", writing["comma"])
        facts["shock_years"] = years.replace("-", writing["range"].format(first="", last=""))
    return facts


def _citations(topic: str, publication: Publication, cited: Mapping[str, list[str]]) -> list[str]:
    """The topic's own, and those of the rule or system that the settings chose for it."""
    citations = list(cited.get(topic, []))
    if topic == "conversion":
        citations += cited.get(publication.settings.tables.infant, [])
    if topic == "modelled_tables":
        citations += cited.get(publication.settings.model_tables.system, [])
    return [full_citation(short) for short in citations]


def _wording(topic: str, facts: Mapping[str, object]) -> str:
    """A paragraph about one model, or one year, has words of its own."""
    if topic == "selection" and facts["candidates"] == 1:
        return "selection_of_one"
    if topic == "shocks" and str(facts["shock_years"]).isdigit():
        return "one_shock"
    return topic


def methods(publication: Publication, words: Mapping[str, Mapping]) -> list[Paragraph]:
    facts = _facts(publication, words)
    paragraphs = []
    for topic in _topics(publication):
        if topic.startswith("by_") and topic not in words["methods"]:
            # A completeness method with no paragraph yet is named, by its label if it has one.
            method = topic.removeprefix("by_")
            label = words["labels"].get(method, method)
            text = words["methods"]["other_correction"].format(method=label)
        else:
            text = words["methods"][_wording(topic, facts)].format(**facts)
        paragraphs.append(Paragraph(text, _citations(topic, publication, words["citations"])))
    return paragraphs
