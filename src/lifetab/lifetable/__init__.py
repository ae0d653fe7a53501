"""The mathematics of a life table, on arrays."""
