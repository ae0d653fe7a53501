"""Official tables from counts: smoothing, totals, intervals and indicators."""
