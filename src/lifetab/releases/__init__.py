"""Frozen releases: making, checking and comparing them."""
