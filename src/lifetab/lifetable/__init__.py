"""From death rates to life tables."""
