"""Step 4: what is wrong or doubtful in the typed tables."""
