"""Capture-recapture: how many deaths no list recorded."""
