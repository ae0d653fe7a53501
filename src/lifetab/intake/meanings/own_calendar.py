"""Years and census dates of a file whose calendar is not the project's."""

from contextlib import suppress

import jdatetime

from lifetab.calendars import Calendar
from lifetab.intake.account import Account
from lifetab.intake.meanings import labels
from lifetab.phrases import say, term

_NEW_YEAR_OF_SOLAR_HIJRI = ("03-20", "03-21")


def _of_the_file(calendar: Calendar, account: Account) -> Calendar | None:
    own = account.source.calendar
    return Calendar(own) if own and calendar.name not in (own, "any") else None


def parse_year(text: str, calendar: Calendar, account: Account) -> int:
    """A year of the other calendar becomes the one that holds most of it: 1395 is 2016."""
    own = _of_the_file(calendar, account)
    if own is not None:
        with suppress(ValueError):
            year = labels.parse_year(text, own) + own.offset - calendar.offset
            message = say(
                "other_calendar",
                "its {theirs} years were taken as the {ours} years that hold most of them, as 1395"
                " and 2016 do.",
                theirs=term(own.name),
                ours=term(calendar.name),
            )
            if calendar.year_starts in _NEW_YEAR_OF_SOLAR_HIJRI and not calendar.offset:
                account.findings.add("note", "other_calendar", message, account.file.name)
            else:
                account.warn(
                    "other_calendar",
                    message + say("other_calendar.apart", " Those begin 80 days apart."),
                )
            return year
    return labels.parse_year(text, calendar)


def parse_date(text: str, order: str, calendar: Calendar, account: Account) -> str:
    """The same day, written in the project's calendar."""
    own = _of_the_file(calendar, account)
    if own is not None:
        with suppress(ValueError):
            written = labels.parse_date(text, own, order)
            day = own.day(*map(int, written.split("-")))
            same = jdatetime.date.fromgregorian(date=day) if calendar.offset else day
            converted = f"{same.year}-{same.month:02}-{same.day:02}"
            account.say("understood.as", "{label} as {meaning}", label=written, meaning=converted)
            return converted
    return labels.parse_date(text, calendar, order)
