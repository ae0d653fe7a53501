"""The mathematics from which the candidates are built."""
