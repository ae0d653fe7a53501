"""Mortality models, their selection and the forecast."""
