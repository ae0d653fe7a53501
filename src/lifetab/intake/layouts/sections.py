"""Sections of a table: a sex, a year or another title that holds for the rows under it."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from lifetab.intake.account import Account
from lifetab.intake.layouts import cues
from lifetab.intake.layouts.body import FOOTNOTE
from lifetab.intake.layouts.dimensions import SECTION, Dimension, dimension_called
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.headings import heading
from lifetab.intake.meanings.vocabulary import further_by_values, mentions_regions
from lifetab.phrases import term

INNER_SECTION = f"{SECTION} 2"


def line_of(cells: Collection[str]) -> str:
    """A row of titles as one text. A merged cell may repeat its own."""
    return " ".join(dict.fromkeys(text for text in cells if text))


def labels_in_titles(titles: Collection[str], wanted: Collection[str]) -> dict[str, dict[str, str]]:
    """For each title, the sex and the year that it names, if they are among those `wanted`."""
    sexes = cues.sexes_among(titles) if "sex" in wanted else {}
    found: dict[str, dict[str, str]] = {}
    for title in titles:
        found[title] = {}
        said = heading(title)
        if title in sexes:
            found[title]["sex"] = sexes[title]
        if "year" in wanted and (cues.is_time(title) or said.date or said.year):
            found[title]["year"] = title if cues.is_time(title) else said.date or said.year or ""
    return found


def _titles_among_ages(
    ages: np.ndarray, is_data: np.ndarray, wanted: Collection[str]
) -> np.ndarray:
    """Rows whose age is a sex, a year or a place: each heads a section, and gives its total."""
    distinct = pd.unique(ages[is_data]).tolist()
    strange = [text for text in distinct if text and not cues.is_age_label(text)]
    known = labels_in_titles([text for text in strange if not heading(text).rest], wanted)
    is_title = is_data & np.isin(ages, [text for text, found in known.items() if found])
    # Any other text is a title only if the ages start afresh under it, more than once.
    youngest = [text for text in distinct if (cues.age_of(text) or (1,))[0] == 0]
    others = [text for text in strange if not cues.is_number(text) and not known.get(text)]
    starts = np.append(np.isin(ages[1:], youngest) | is_title[1:], False)
    heads = is_data & np.isin(ages, others) & starts
    if len(set(ages[heads])) > 1:
        return is_title | heads
    # Or if it is `Total residents`, beside the sections of the sexes.
    are_totals = all(heading(text).total and not heading(text).rest for text in ages[heads])
    return is_title | heads if is_title.any() and are_totals else is_title


def _totals_that_head_sections(
    ages: np.ndarray, is_data: np.ndarray, is_title: np.ndarray
) -> np.ndarray:
    """After the males and the females, `Total` may head the section of both sexes."""
    is_total = np.isin(ages, [text for text in pd.unique(ages) if labels.is_total(text)])
    is_age = is_data & np.isin(ages, [text for text in pd.unique(ages) if cues.is_age(text)])
    has_its_own_ages = np.append(is_age[1:], False)
    follows_a_title = np.append(False, (is_title | ~is_data)[:-1])
    return is_data & is_total & has_its_own_ages & ~follows_a_title


def _add_both_sexes_and_groups(found: dict[str, dict[str, str]], titles: list[str]) -> None:
    """For titles such as `Total residents`, `Male residents`, `Total Malays` and `Male Malays`."""
    said = {text: heading(text) for text in titles}
    groups = [said[text].rest for text in titles if found[text].get("sex") in ("female", "male")]
    for text in titles:
        if not found[text] and said[text].total and said[text].rest in groups:
            found[text]["sex"] = "both"
    # Words that differ between the sexes, as the numbers of two tables do, name no groups.
    if len(set(groups)) > 1 and all(groups.count(group) == 2 for group in groups):
        for text in titles:
            if "sex" in found[text]:
                found[text][SECTION] = " ".join(said[text].rest) or "total"


def _add_inner_levels(found: dict[str, dict[str, str]], in_order: list[str]) -> None:
    """Each place or year may have its own rows first, and then a section for each sex or residence.

    Its own rows are then the total of those sections, and not more of the last one before it.
    """
    for text in set(in_order):
        further = further_by_values([text])
        if not found[text] and further is not None and further.subject == "residence":
            found[text][INNER_SECTION] = text
    for name, whole in (("sex", "both"), (INNER_SECTION, "total")):
        is_inner = [name in found[text] for text in in_order]
        outer = [place for place, inner in enumerate(is_inner) if not inner]
        are_nested = len(outer) > 1 and outer[0] == 0 and is_inner[-1]
        are_nested = are_nested and all(is_inner[place + 1] for place in outer)
        for text, inner in zip(in_order, is_inner, strict=True):
            if are_nested and not inner:
                found[text] = (found[text] or {SECTION: text}) | {name: whole}
            elif not are_nested and name == INNER_SECTION:
                found[text].pop(name, None)


def section_dimension(name: str, stub_title: str, titles: list[str]) -> Dimension:
    """Under a title such as `Province and age`, the sections are the provinces."""
    are_units = any(heading(text).derived or heading(text).scale for text in titles)
    are_places = mentions_regions(stub_title) and not are_units
    return dimension_called(name, "", "region" if are_places else None)


def section_labels(
    body: pd.DataFrame,
    is_data: np.ndarray,
    banner: list[str],
    age_column: int | None,
    wanted: Collection[str],
    account: Account,
) -> tuple[pd.DataFrame, dict[str, np.ndarray]]:
    """The body, with `total` for the age of each title that has figures; and each row's labels.

    `wanted` is those of sex and year that neither a column nor the header gives.
    """
    titles = np.full(len(body), "", object)
    last = np.flatnonzero(is_data).max(initial=0)
    places = np.flatnonzero(~is_data[:last])
    titles[places] = [line_of(cells) for cells in body.iloc[places].to_numpy().tolist()]
    titles[[bool(FOOTNOTE.match(text)) for text in titles] if places.size else []] = ""
    if age_column is not None:
        ages = body[age_column].to_numpy(object)
        is_title = _titles_among_ages(ages, is_data, wanted)
        if is_title.any():
            if cues.sexes_among(set(ages[is_title])):
                is_title |= _totals_that_head_sections(ages, is_data, is_title)
            titles[is_title] = ages[is_title]
            body = body.copy(deep=False)
            body[age_column] = body[age_column].mask(is_title, "total")
    distinct = [text for text in pd.unique(titles) if text]
    if not distinct:
        return body, {}

    found = labels_in_titles([*banner, *distinct], wanted)
    _add_both_sexes_and_groups(found, distinct)
    _add_inner_levels(found, [text for text in titles if text])
    columns = {}
    for name in (*wanted, SECTION, INNER_SECTION):
        meanings = {text: each[name] for text, each in found.items() if name in each}
        if name == SECTION:
            meanings |= {text: text for text in found if not found[text]}
        column = pd.Series(titles).map(meanings)
        if column.isna().all():
            continue
        # The first section's title may stand above the header.
        above = [meanings[text] for text in banner if text in meanings]
        is_untitled = bool(column.ffill()[is_data].isna().any())
        if is_untitled and not above and pd.notna(column.iloc[last]):
            column = column.bfill()  # each section ends with its title, as in `Total males`
        opening = above[-1] if above else ("both" if name == "sex" else "")
        columns[name] = column.ffill().fillna(opening).to_numpy(object)
        if name in wanted:
            account.say(
                "understood.section_titles",
                "{name} from the title of each section",
                name=term(name),
            )
    return body, columns
