"""What the linkage stage tells of the lists. No finding may quote a name or an id."""

import datetime as dt

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.findings import Findings, some
from lifetab.intake.records.days import as_number
from lifetab.linkage.scope import Gap
from lifetab.phrases import Phrase, say, term

# These are our own judgement of what is worth telling. They change no figure.
_FEWEST_PAIRS = 20
_IDS_MOSTLY_AGREE, _IDS_SELDOM_AGREE = 0.85, 0.1
_HARDLY_NAMED = 0.1
_MANY_UNLINKABLE = 0.01


def report_records(lists: pd.DataFrame, marks: pd.DataFrame, findings: Findings) -> None:
    shares = marks[["is_named", "placeholder", "unlinkable"]].groupby(lists["list"].array).mean()
    for name, share in shares.iterrows():
        if share["is_named"] < _HARDLY_NAMED and shares["is_named"].max() >= _HARDLY_NAMED:
            message = say(
                "list_without_names",
                "The list {list} has no names, or next to none, so it is linked by its other fields"
                " alone. If it has a column of names, name it in the hint `columns`.",
                list=name,
            )
            findings.add("warning", "list_without_names", message)
        if share["placeholder"]:
            message = say(
                "placeholder_names",
                "In the list {list}, {share:.1%} of the records have a placeholder for a name, such"
                " as Unidentified or Baby of, or a name that is far too common. It counts as no"
                " name.",
                list=name,
                share=share["placeholder"],
            )
            findings.add("note", "placeholder_names", message)
        if share["unlinkable"]:
            message = say(
                "unlinkable_records",
                "In the list {list}, {share:.1%} of the records are unlinkable: they have no id,"
                " no whole name, and too little else to tell one person from another. They are not"
                " merged, and are kept out of the overlaps. The total and its interval allow for"
                " them.",
                list=name,
                share=share["unlinkable"],
            )
            is_many = share["unlinkable"] >= _MANY_UNLINKABLE
            findings.add("warning" if is_many else "note", "unlinkable_records", message)


def _report_ids(tally: pd.Series, couple: dict[str, str], findings: Findings) -> None:
    if tally["sure_with_ids"] < _FEWEST_PAIRS:
        return
    share = tally["sure_ids_agree"] / tally["sure_with_ids"]
    if share < _IDS_SELDOM_AGREE:
        message = say(
            "ids_of_their_own",
            "The ids of {first} and {second} agree in only {share:.0%} of the pairs that the other"
            " fields show to be one person. One list seems to have numbers of its own, so ids count"
            " for next to nothing between these two.",
            share=share,
            **couple,
        )
        findings.add("warning", "ids_of_their_own", message)
    elif share < _IDS_MOSTLY_AGREE:
        message = say(
            "ids_disagree",
            "The ids of {first} and {second} differ in {share:.0%} of the pairs that the other"
            " fields show to be one person, so different ids do not part their records. Check whose"
            " ids the lists hold.",
            share=1 - share,
            **couple,
        )
        findings.add("warning", "ids_disagree", message)


def report_couples(tallies: pd.DataFrame, names: list[str], findings: Findings) -> None:
    for _, tally in tallies.iterrows():
        first, second = (names[int(tally[place]) - 1] for place in ("first", "second"))
        _report_ids(tally, {"first": first, "second": second}, findings)
        days = round(tally["days_later"] / max(tally["dated"], 1))
        if days and tally["dated"] >= _FEWEST_PAIRS:
            message = say(
                "dates_lag",
                "The dates of death in {later} are typically {days} day(s) after those in"
                " {earlier}, as dates of burial would be. Linkage allows for that.",
                later=second if days > 0 else first,
                earlier=first if days > 0 else second,
                days=abs(days),
            )
            findings.add("note", "dates_lag", message)


def _date(day: int, calendar: Calendar) -> str:
    number = as_number(dt.date.fromordinal(day), calendar)
    return f"{number // 10_000}-{number // 100 % 100:02}-{number % 100:02}"


def _where(gap: Gap, calendar: Calendar) -> Phrase:
    if gap.dimension == "region":
        return say("gap.regions", "in {regions}", regions=some(gap.values, most=8))
    if gap.dimension == "sex":
        if gap.values == ["female"]:
            return say("gap.females", "among females")
        return say("gap.males", "among males")
    first, last = gap.values
    if gap.dimension in ("age", "age group"):
        last += 4 * (gap.dimension == "age group")
        return say("gap.ages", "at ages {first} to {last}", first=first, last=last)
    if gap.dimension == "month":
        first, last = (f"{month // 12}-{month % 12 + 1:02}" for month in gap.values)
    elif gap.dimension == "day":
        first, last = (_date(day, calendar) for day in gap.values)
    return say("gap.period", "from {first} to {last}", first=term(first), last=term(last))


def report_gaps(
    gaps: list[Gap], names: list[str], inside: float, calendar: Calendar, findings: Findings
) -> None:
    """`inside` is the share of the people that are within what all the lists cover."""
    for gap in gaps:
        message = say(
            "lists_differ_in_scope",
            "The list {list} has next to none of the deaths that the other lists have {where}."
            " Those deaths are left out: the total is only of the periods, regions and ages that"
            " all the lists share, which hold {inside:.0%} of the people listed.",
            list=names[gap.number - 1],
            where=_where(gap, calendar),
            inside=inside,
        )
        findings.add("warning", "lists_differ_in_scope", message)
