"""Model life tables, and how well observed tables conform to them."""
