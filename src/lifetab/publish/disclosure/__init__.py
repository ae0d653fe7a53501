"""Withholding small counts, and whatever would give them away. See docs/disclosure.md.

`cells.py` decides what is withheld of the deaths, `limits.py` and `derived.py` take it out of
the other tables, and `lists.py` does the same for the death lists. `stage.py` applies them all.
"""
