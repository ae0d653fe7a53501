"""What the title of a column or an indicator says: which figure, of which sex, in what unit."""

import re
from typing import NamedTuple

from lifetab.intake.meanings.text import fold, tidy

PROBABILITIES = ("1q0", "5q0", "5q0_lower", "5q0_upper", "45q15")

# Each pattern must match a whole title, once its sex and unit are taken out.
_FIGURES = {
    "1q0": r"1q0|q0|imr|(cme )?mry0|infant mortality( rate)?",
    "5q0": r"5q0|u5mr|(cme )?mry0t4|under (five|5) mortality( rate)?",
    "45q15": r"45q15|(mortality|probability of dying) between ages? 15 and 60( years)?",
    "e0": r"e0|life expectancy at birth",
    "e65": r"e65|life expectancy at (age )?65",
}
_SEXES = {"female": r"females?", "male": r"males?", "both": r"both( sexes)?( combined)?|total"}
_BOUNDS = {"lower": r"lower( bound)?", "upper": r"upper( bound)?"}
_BRACKETS = re.compile(r"[(\[][^)\]]*[)\]]")
_UNITS = {
    100_000: r"per 100 ?000\b",
    10_000: r"per 10 ?000\b",
    1000: r"per (1 ?000|thousand|mille?)\b|\bx ?1 ?000\b|در هزار",
    100: r"per ?cent\b|per 100\b|درصد",
}


class Title(NamedTuple):
    figure: str
    sex: str | None


def _first_named(patterns: dict[str, str], text: str) -> str | None:
    for name, pattern in patterns.items():
        if re.search(rf"\b({pattern})\b", fold(text)):
            return name
    return None


def sex_in(text: str) -> str | None:
    named = [sex for sex, pattern in _SEXES.items() if re.search(rf"\b({pattern})\b", fold(text))]
    if "female" in named and "male" in named:
        return "both"  # as in `male and female`
    return named[0] if named else None


def meaning_of(title: str) -> Title | None:
    """As of `e0_female`, or `Infant Mortality Rate (infant deaths per 1,000 live births)`."""
    words = fold(_BRACKETS.sub(" ", title))
    for unit in _UNITS.values():
        words = re.sub(rf"(deaths )?({unit})( live)?( births)?", " ", words)
    for pattern in (*_SEXES.values(), *_BOUNDS.values()):
        words = re.sub(rf"\b({pattern})\b", " ", words)
    words = " ".join(words.split())
    for figure, pattern in _FIGURES.items():
        if re.fullmatch(pattern, words):
            bound = _first_named(_BOUNDS, title)
            return Title(f"{figure}_{bound}" if bound else figure, sex_in(title))
    return None


def births_in_unit(text: str) -> float | None:
    """1000 if the text says per thousand, 100 if per cent, and None if it does not say."""
    if "‰" in text:
        return 1000
    for births, pattern in _UNITS.items():
        if re.search(pattern, fold(text)):
            return births
    # A sign after a number is the level of a bound, as in `90% lower`.
    return 100 if re.search(r"(?<!\d)%", tidy(text)) else None
