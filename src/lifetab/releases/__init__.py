"""Frozen releases: checking and comparing them."""
