"""Numbers, whose decimal mark is settled for a whole column and never guessed."""

import math
import re
from collections.abc import Iterable

from lifetab.intake.meanings.text import tidy

MISSING = frozenset(("", "..", "...", ".", ":", "na", "n/a", "nan", "null"))
_SPACERS = " '’٬،"
_COULD_BE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_PLAIN = re.compile(r"[0-9]{1,12}")


def _mark_shown_by(text: str) -> str | None:
    """The decimal mark that this one number proves, if it does."""
    marks = re.findall(r"[.,]", text)
    is_a_number = re.fullmatch(r"(?=.*\d)[-+\d.,eE ']+", text)
    if not marks or not is_a_number or _COULD_BE_THOUSANDS.fullmatch(text):
        return None
    last = marks[-1]
    if marks.count(last) > 1:  # then it parts thousands
        return "," if last == "." else "."
    return last


def decimal_mark(
    cells: Iterable[str], separator: str | None = None, *, counts: bool = True
) -> str | None:
    """The column's decimal mark, or None if 1.234 or 1,234 could be read two ways."""
    texts = [tidy(cell) for cell in cells if "." in cell or "," in cell or not cell.isascii()]
    shown = [mark for mark in map(_mark_shown_by, texts) if mark]
    if shown:
        return max(".,", key=shown.count)
    marks = {text[-4] for text in texts if _COULD_BE_THOUSANDS.fullmatch(text)}
    if not marks:
        return "."
    if counts and marks == {","} and separator == ",":
        return "."  # whoever separates cells with commas does not use them for decimals
    # A rate or a probability is never in the thousands, so its mark is a decimal one.
    return None if counts else min(marks)


def parse_number(text: str, decimal: str | None) -> float:
    if _PLAIN.fullmatch(text):
        return float(text)
    text = tidy(text)
    if text == "-":
        return 0.0
    if text.casefold() in MISSING:
        raise ValueError("the number is missing. Fill it in, with 0 or - if there are none")
    if "٫" in text:
        text, decimal = text.replace("٫", ".").replace(",", "٬"), "."
    if decimal is None and _COULD_BE_THOUSANDS.fullmatch(text):
        raise ValueError(
            'it may have decimals or thousands. Give the input `decimal: "."` or `decimal: ","`'
        )
    decimal = decimal or "."
    spacers = re.escape(_SPACERS + ("," if decimal == "." else "."))
    whole = rf"(?:\d*|[1-9]\d{{0,2}}(?:[{spacers}]\d{{3}})+)"
    mark = re.escape(decimal)
    if not re.fullmatch(rf"[-+]?(?={mark}?\d){whole}(?:{mark}\d*)?(?:[eE][-+]?\d+)?", text):
        raise ValueError("write a number here, 0 if there are none")
    number = float(re.sub(f"[{spacers}]", "", text).replace(decimal, "."))
    if not math.isfinite(number) or abs(number) > 1e12:
        raise ValueError("no count is that large")
    return number
