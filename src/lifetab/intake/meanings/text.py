"""One spelling for text that people and keyboards write in several."""

import re
import unicodedata

import pandas as pd

_LETTERS_AND_DIGITS = str.maketrans(
    "يىكۀة۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩−–—‐‑",
    "ییکهه01234567890123456789-----",
    "\ufeff\u200b\u200d\u200e\u200f\u202a\u202b\u202c\u2066\u2067\u2068\u2069\u0640",
)


def tidy(text: str) -> str:
    """Persian forms of yeh and kaf, ASCII digits, single spaces, no direction marks."""
    return " ".join(unicodedata.normalize("NFKC", text).translate(_LETTERS_AND_DIGITS).split())


def tidy_column(cells: pd.Series) -> pd.Series:
    """`tidy` on each distinct cell that is not plain already."""
    odd = cells.str.contains(r"[^!-~]", na=False)
    if not odd.any():
        return cells
    tidied = {text: tidy(text) for text in cells[odd].unique()}
    return cells.mask(odd, cells[odd].map(tidied))


def fold(text: str) -> str:
    """For comparing labels: `tidy`, in lower case, with punctuation as spaces."""
    return " ".join(re.sub(r"[\W_]", " ", tidy(text).casefold()).split())


def quoted(text: object) -> str:
    """A cell as a message shows it."""
    text = str(text)
    return f'"{text if len(text) <= 40 else text[:37] + "..."}"'
