"""Step 2: from a grid to a long table of text under our column names."""
