"""The stages, and what each may read."""

from lifetab.settings.inputs import INPUTS, LIST_INPUTS
from lifetab.settings.model import Settings

# The stages in order. A job is given these settings, and can read no other section.
STAGE_SETTINGS: dict[str, tuple[str, ...]] = {
    "ingest": ("name", "calendar", "year_starts", *(f"inputs.{name}" for name in INPUTS)),
    "lists": (
        "name",
        "calendar",
        "year_starts",
        "completeness.register_",
        *(f"inputs.{name}" for name in LIST_INPUTS),
    ),
    "validate": ("calendar", "year_starts", "regions", "checks"),
    "linkage": ("name", "linkage", "capture.age_bands", "completeness.register_", "seed"),
    "capture": ("capture", "completeness.register_", "level", "seed"),
    "exposure": ("calendar", "year_starts", "exposure"),
    "completeness": ("calendar", "year_starts", "completeness", "regions", "level"),
    "tables": ("tables", "model_tables", "regions", "level"),
    "conformity": ("conformity", "model_tables"),
    "models": ("forecast", "regions", "calendar"),
    "forecast": ("forecast", "tables", "regions", "level", "seed"),
    "publish": tuple(Settings.model_fields),
}

# The stages whose results each one reads, itself or through another. A test holds the rules to it.
UPSTREAM = {
    "validate": ("ingest", "lists"),
    "linkage": ("lists",),
    "capture": ("lists", "linkage"),
    "exposure": ("validate", "linkage"),
    "completeness": ("exposure", "capture"),
    "tables": ("validate", "completeness"),
    "conformity": ("tables",),
    "models": ("tables",),
    "forecast": ("models",),
    "publish": ("capture", "tables", "validate", "conformity", "forecast"),
}
PUBLISHED_TABLES = {
    "validate": ("findings", "deaths"),
    "linkage": ("findings",),
    "capture": ("findings", "estimates", "lists", "histories"),
    "exposure": ("findings", "age_quality", "counts"),
    "completeness": ("findings", "estimates", "factors", "points", "counts"),
    "tables": (
        "findings",
        "life_tables",
        "indicators",
        "survivorship",
        "decomposition",
        "conversions",
        "single_ages",
    ),
    "conformity": ("findings", "fits", "systems", "residuals"),
    "models": ("findings", "fits", "scores", "residuals"),
    "forecast": ("findings", "life_tables", "cohort_tables", "comparisons", "present_values"),
}

READING_STAGES = ("ingest", "lists", "validate", "linkage")

FILES_READ = {"ingest": INPUTS, "lists": LIST_INPUTS}
