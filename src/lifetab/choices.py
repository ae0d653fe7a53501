"""The names among which users choose, in the settings and in functions alike."""

from typing import Literal

Sex = Literal["female", "male", "both"]
Severity = Literal["error", "warning", "note"]
Kind = Literal["abridged", "complete"]
ConversionMethod = Literal[
    "auto",
    "uniform",
    "greville",
    "reed_merrell",
    "constant_force",
    "standard",
    "greville_slope",
    "mortpak",
]
InfantRule = Literal["andreev_kingkade", "coale_demeny", "coale_demeny_m0"]
Law = Literal["kannisto", "gompertz"]
Graduation = Literal["none", "p_spline", "moving_average"]
AgeSmoothing = Literal["moving_average", "sprague", "beers", "beers_modified"]
LineFit = Literal["rma", "ols", "tls"]

# Each is a module of that name in completeness/methods/. Their estimates are listed in this order.
CompletenessMethod = Literal[
    "ggb",
    "ggb_seg",
    "seg_delta",
    "seg",
    "brass",
    "preston_coale",
    "adair_lopez",
    "capture_recapture",
]

CoaleDemenyFamily = Literal["west", "north", "east", "south"]
UnitedNationsFamily = Literal["latin_american", "chilean", "south_asian", "far_eastern", "general"]
ModelFamily = Literal[CoaleDemenyFamily, UnitedNationsFamily]
ModelSystem = Literal[
    "log_quad",
    "modified_logit",
    "modified_logit_alternative",
    "brass",
    "ledermann",
    "coale_demeny",
    "united_nations",
    ModelFamily,
]

# Each is a module of that name in forecasting/candidates/. They are tried in this order, and a tie
# in the ranking goes to the earlier.
ModelName = Literal[
    "random_walk",
    "lee_carter",
    "lee_carter_poisson",
    "li_lee",
    "hyndman_ullah",
    "renshaw_haberman",
    "apc",
    "cbd",
    "m7",
    "plat",
    "maxent4",
    "maxent5",
    "maxent6",
    "ensemble",
]
JumpOff = Literal["fitted", "observed"]
LeeCarterAdjustment = Literal["none", "deaths", "e0"]

# Each is a module of that name in publish/exports/. They are begun in this order, the slowest
# first, so that two cores finish together.
ExportName = Literal[
    "report",
    "workbook",
    "hmd",
    "parquet",
    "xtbml",
    "sdmx",
]
