"""Ages and sexes that a table gives in no plain column: within other labels, or in two columns."""

from dataclasses import replace

from lifetab.intake.account import Account
from lifetab.intake.columns import Columns
from lifetab.intake.layouts import age_columns, cues
from lifetab.intake.layouts.dimensions import HEADER, dimension_called, labels_of
from lifetab.intake.layouts.melting import Melted
from lifetab.intake.layouts.roles import MOST_OF_A_COLUMN
from lifetab.intake.layouts.units import MOST_LABELS_READ
from lifetab.intake.meanings.headings import heading
from lifetab.intake.meanings.labels import is_unknown
from lifetab.phrases import join, term


def _with_plain_ages(part: Melted, account: Account) -> Melted:
    ages = part.cells["age"]
    has_bare_ages = any(map(str.isdigit, labels_of(ages)))
    for column, dimension in part.dimensions.items() if has_bare_ages else ():
        pairs = part.cells[["age", column]].drop_duplicates().head(MOST_LABELS_READ)
        meanings = age_columns.groups_with_stated_ends(list(pairs["age"]), list(pairs[column]))
        if meanings:
            account.say(
                "understood.ends_of_groups",
                "where each age group ends from {column}",
                column=dimension.shown,
            )
            others = {name: each for name, each in part.dimensions.items() if name != column}
            cells = part.cells.assign(age=ages.replace(meanings)).drop(columns=column)
            return replace(part, cells=cells, dimensions=others)
    for reading in (
        age_columns.without_preamble,
        age_columns.without_unknown_unit,
        age_columns.groups_by_their_starts,
        age_columns.without_shared_limits,
    ):
        meanings = reading(labels_of(ages))
        if meanings:
            text, meaning = list(meanings.items())[len(meanings) // 2]
            account.say(
                "understood.ages_likewise",
                "{label} as {meaning}, and the other ages likewise",
                label=text,
                meaning=term(meaning),
            )
            ages = ages.replace(meanings)
    return replace(part, cells=part.cells.assign(age=ages))


def _with_ages_taken_out(part: Melted, column: str, account: Account) -> Melted | None:
    """From labels such as `Population ages 5-9, female`. What else they say stays a dimension."""
    texts = labels_of(part.cells[column])
    if not age_columns.FEWEST_ALIKE <= len(texts) <= MOST_LABELS_READ or any(
        map(cues.is_number, texts)
    ):
        return None
    said = {text: heading(text) for text in texts}
    if cues.share(lambda text: bool(said[text].age), texts) < MOST_OF_A_COLUMN:
        return None
    ages = {text: each.age or ("total" if each.total else text) for text, each in said.items()}
    if not cues.run_as_ages(ages.values()):
        return None
    labels = part.cells[column]
    keys = {"age": labels.replace(ages)}
    sexes = cues.sexes_among(texts)
    if sexes:
        if "sex" in part.cells:
            return None
        keys["sex"] = labels.map(sexes).fillna("both").astype("str")
    account.say(
        "understood.from_labels",
        "{names} from the labels in {column}",
        names=join(" and ", map(term, keys)),
        column=part.dimensions[column].shown,
    )
    rest = {
        text: text if each.derived else " ".join(filter(None, [each.measure, *each.rest]))
        for text, each in said.items()
    }
    return replace(part, cells=part.cells.assign(**keys, **{column: labels.replace(rest)}))


def _with_sexes_taken_out(part: Melted, account: Account) -> Melted:
    """From labels such as `Live births, boys`. They stay as they are, for `where` to choose in."""
    for column, dimension in part.dimensions.items():
        texts = labels_of(part.cells[column])
        if dimension.in_header or dimension.role == "region" or len(texts) > MOST_LABELS_READ:
            continue
        sexes = cues.sexes_among(text for text in texts if not heading(text).derived)
        # Each label of the males must have its like for the females, as causes of death have not.
        males, females = (
            {(heading(text).measure, heading(text).rest) for text in sexes if sexes[text] == sex}
            for sex in ("male", "female")
        )
        if males and males == females and dimension.subject != "cause":
            sexes |= {text: "unknown" for text in texts if is_unknown(text)}
            account.say(
                "understood.from_labels",
                "{names} from the labels in {column}",
                names=term("sex"),
                column=dimension.shown,
            )
            sex = part.cells[column].map(sexes).fillna("both").astype("str")
            return replace(part, cells=part.cells.assign(sex=sex))
    return part


def with_keys_among_labels(part: Melted, expected: Columns, account: Account) -> Melted:
    if not expected.adds_up:
        return part
    part = _with_ages_among_labels(part, expected, account)
    if "sex" in expected.keys and "sex" not in part.cells and not account.source.sex:
        return _with_sexes_taken_out(part, account)
    return part


def _with_ages_among_labels(part: Melted, expected: Columns, account: Account) -> Melted:
    if "age" not in expected.keys:
        if "age" not in part.cells:
            return part
        # Births have no age of their own, so ages across the columns are the mothers'.
        name = "age" if f"+{HEADER}" in part.dimensions else HEADER
        ages = replace(dimension_called(name, "", "age", expected), in_header=True)
        cells = part.cells.rename(columns={"age": ages.column})
        return replace(part, cells=cells, dimensions=part.dimensions | {ages.column: ages})
    if "age" in part.cells:
        return _with_plain_ages(part, account)
    for column, dimension in part.dimensions.items():
        if dimension.role in (None, "alternatives"):
            found = _with_ages_taken_out(part, column, account)
            if found is not None:
                return found
    return part
