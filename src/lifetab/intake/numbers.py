"""Numbers, whose decimal mark is settled for a whole column and never guessed."""

import math
import re
from collections.abc import Iterable

from lifetab.intake.text import tidy

_SPACERS = " '’٬"
_COULD_BE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


def _mark_shown_by(text: str) -> str | None:
    """The decimal mark that this one number proves, if it does."""
    marks = re.findall(r"[.,]", text)
    if not marks or _COULD_BE_THOUSANDS.fullmatch(text) or not re.fullmatch(r"[-+\d.,eE ']+", text):
        return None
    repeated = marks.count(marks[-1]) > 1
    return {".": ",", ",": "."}[marks[-1]] if repeated else marks[-1]


def decimal_mark(cells: Iterable[str], *, counts: bool = True) -> str | None:
    """The column's decimal mark, or None if 1.234 or 1,234 could be read two ways."""
    texts = [tidy(cell) for cell in cells]
    shown = [mark for text in texts if (mark := _mark_shown_by(text))]
    if shown:
        return max(".,", key=shown.count)
    doubtful = [text for text in texts if _COULD_BE_THOUSANDS.fullmatch(text)]
    if not doubtful:
        return "."
    return None if counts else doubtful[0][-4]


def parse_number(text: str, decimal: str | None) -> float:
    text = tidy(text)
    if "٫" in text:
        text, decimal = text.replace("٫", ".").replace(",", "٬"), "."
    if decimal is None and _COULD_BE_THOUSANDS.fullmatch(text):
        raise ValueError(
            'it may have decimals or thousands. Give the input `decimal: "."` or `decimal: ","`'
        )
    decimal = decimal or "."
    spacers = re.escape(_SPACERS + ("," if decimal == "." else "."))
    whole = rf"(?:\d*|[1-9]\d{{0,2}}(?:[{spacers}]\d{{3}})+)"
    if not re.fullmatch(
        rf"[-+]?(?=.*\d){whole}(?:{re.escape(decimal)}\d*)?(?:[eE][-+]?\d+)?", text
    ):
        raise ValueError("write a number here, 0 if there are none")
    try:
        number = float(re.sub(f"[{spacers}]", "", text).replace(decimal, "."))
    except ValueError:
        raise ValueError("write a number here, 0 if there are none") from None
    if not math.isfinite(number) or abs(number) > 1e12:
        raise ValueError("no count is that large")
    return number
