"""How many deaths went unregistered, and the correction for them.

`estimation.py` runs every method in `methods/` on each population, and `plausibility.py` marks
the estimates that are in doubt. `choice.py` decides what to apply, and `correction.py` applies it.
"""
