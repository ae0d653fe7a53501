"""Step 3: from text to sexes, ages, dates and numbers."""
