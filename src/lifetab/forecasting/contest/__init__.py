"""Step 2: the models tried out of sample, ranked, and one chosen."""
