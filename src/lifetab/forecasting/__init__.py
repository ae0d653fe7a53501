"""Mortality models, the contest among them, and the forecast.

`populations.py` turns the observed tables' counts into a `Surface`, deaths and exposure by age and
year, for each region and sex. From there the work has three steps:

1. A model is fitted to a surface, which gives a `Fit`. Each model is a module of `candidates/`,
   found by its name through `registry.py`. `models/` has the mathematics that they share.
2. `contest/`, the models stage, scores every candidate on years that it has not seen, ranks them,
   and chooses the one to publish.
3. `projection/`, the forecast stage, turns the chosen model's rates into period and cohort life
   tables with intervals.

`api.py` offers the first step alone, as `lifetab.fit_model`.
"""
