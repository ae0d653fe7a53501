"""Step 3: the chosen model's rates, and the tables made of them."""
