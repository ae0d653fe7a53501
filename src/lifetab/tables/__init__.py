"""Life tables from counts.

`route.py` is the one way from counts by single age to closed rates and to intervals. `stage.py`
takes it for a whole country, `api.py` for one table, and the forecast for the years ahead.
"""
