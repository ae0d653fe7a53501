"""One warning for each cause, where a check has raised one for each region."""

import re
from collections import defaultdict
from collections.abc import Iterable

import pandas as pd

from lifetab.findings import Findings, messages_in, some, with_messages
from lifetab.phrases import Recipe, recipe_of, reworded, say

DETAIL = "warning_detail"  # the check of a note that holds one region's case of a warning
BOYS_FOR_EACH_GIRL = 1.2  # the usual ratio among deaths under age five
UNDER_FIVE = "under age five"  # tells that warning from the others on sex ratios
ALL_REGIONS = say("all_regions", "All regions together")


class RegionNames:
    """Finds the regions that a message names."""

    def __init__(self, regions: Iterable[str]) -> None:
        self.as_given = {name: name for name in regions}  # some are phrases
        # The longest first, so that South Khorasan is not taken for South.
        names = sorted(self.as_given, key=lambda name: (-len(name), name))
        either = "|".join(map(re.escape, names)) or "(?!)"
        # A region called 5 is not named by 0.5, 5% or 1-5.
        self._pattern = re.compile(rf"(?<![\w.-])(?:{either})(?![\w%]|[.-]\d)")

    def in_message(self, message: str) -> list[str]:
        return list(dict.fromkeys(self._pattern.findall(message)))

    def gist(self, message: str) -> str:
        """The first sentence, without its regions, sexes, figures and brackets."""
        text = self._pattern.sub("", message)
        text = re.sub(r"\([^()]*\)|and [\d,]+ more|\b(fe)?male\b|\bboth\b", "", text)
        first_sentence = re.split(r"\.\s", text)[0]
        return re.sub(r"[\W\d]+", " ", first_sentence).strip()


def with_own_names(findings: Findings, names: Iterable[str]) -> Findings:
    """`names` are phrases by which lifetab calls sums of regions, such as `Tehran with Alborz`.

    The checks get them from tables, as plain text, and so have taken them for the user's own.
    """
    recipes = {str(name): recipe_of(name) for name in names}

    def own(leaf: Recipe) -> Recipe:
        return recipes.get(leaf, leaf) if isinstance(leaf, str) else leaf

    return Findings([each._replace(message=reworded(each.message, own)) for each in findings.items])


def one_for_each_cause(findings: pd.DataFrame, regions: Iterable[str]) -> pd.DataFrame:
    """Of the warnings that say one thing of different regions, the first stands for all.

    The others become notes, so that no region's figures are lost.
    """
    names = RegionNames(regions)
    findings = findings.reset_index(drop=True)
    messages = messages_in(findings)
    alike = defaultdict(list)
    for warning in findings[findings["severity"] == "warning"].itertuples():
        alike[warning.check, names.gist(warning.message)].append(warning.Index)
    for (check, _), (first, *others) in alike.items():
        own, *theirs = (names.in_message(messages[row]) for row in (first, *others))
        further = [region for named in theirs for region in named if region not in own]
        if not further:
            continue
        others_named = some(names.as_given[region] for region in further)
        messages[first] += say(
            "also_in_regions", " The same check fails for {regions}.", regions=others_named
        )
        for row in others:
            messages[row] = say(
                "warning_detail", "[{check}] {message}", check=check, message=messages[row]
            )
        findings.loc[others, ["severity", "check"]] = ["note", DETAIL]
    return with_messages(findings, messages)
