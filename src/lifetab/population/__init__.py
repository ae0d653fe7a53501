"""Counts by age: unknown ages, ungrouping and exposure."""
