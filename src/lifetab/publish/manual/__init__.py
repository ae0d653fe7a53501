"""The pages of the manual that are generated: the Python interface and the references."""
