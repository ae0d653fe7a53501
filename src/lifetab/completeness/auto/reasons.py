"""The sentence that says which evidence was weighed, and how much each piece counted."""

from lifetab.completeness.auto.measurements import (
    SOURCES,
)
from lifetab.completeness.auto.weighing import Weighed
from lifetab.phrases import join, say, term


def what_was_weighed(weighed: Weighed, in_nation: bool) -> str:
    """Such as: growth balance gives 0.81 (weight 60%), and ..."""
    pieces = []
    for method, name in SOURCES.items():
        pairs = zip(weighed.measurements, weighed.weights, strict=True)
        own = [(each, weight) for each, weight in pairs if each.method == method]
        if own:
            values = join(" and ", (term(f"{each.completeness:.2f}") for each, _ in own))
            pieces.append(
                say(
                    "reason.weighed_source",
                    "{source} {estimates} (weight {weight:.0%})",
                    source=name,
                    estimates=values,
                    weight=sum((weight for _, weight in own)),
                )
            )
    expectation = say("source.adair_lopez", "Adair and Lopez's regression")
    if in_nation:
        expectation = say("source.nation", "the nation's level with Adair and Lopez's regression")
    if not pieces:
        return say(
            "reason.unmeasured",
            "no censuses or death lists measure it, and {source} gives {expected:.2f}",
            source=expectation,
            expected=weighed.expected,
        )
    pieces.append(
        say(
            "reason.weighed_expectation",
            "{source} {expected:.2f} ({weight:.0%})",
            source=expectation,
            expected=weighed.expected,
            weight=1 - weighed.measured_share,
        )
    )
    return say(
        "reason.weighed",
        "each piece of evidence is weighed by how sure it is: {pieces}",
        pieces=join("; ", pieces),
    )
