"""The settings file: its model, its reader and its documentation."""
