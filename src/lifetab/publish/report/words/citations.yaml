exposure_derived: ["Wilmoth and others, Methods Protocol for the Human Mortality Database, version 6."]
rate_floor: &payandeh ["Payandeh Najafabadi and Aalabeyki (2024), Journal of Population Association of Iran 19(38)."]
weighted_by_deaths: *payandeh
selection: *payandeh
linked: ["Fellegi and Sunter (1969), Journal of the American Statistical Association 64."]
capture: ["Fienberg (1972), Biometrika 59."]
by_ggb: &hill ["Hill (1987), Asian and Pacific Population Forum 1(3)."]
by_national: *hill
by_complete: *hill
by_seg: ["Bennett and Horiuchi (1981), Population Index 47."]
by_brass: ["Brass (1975), Methods for Estimating Fertility and Mortality from Limited and Defective Data."]
by_preston_coale: ["Preston, Coale, Trussell and Weinstein (1980), Population Index 46."]
by_adair_lopez: ["Adair and Lopez (2018), PLoS ONE 13(5)."]
deaths_ungrouped: ["Rizzi, Gampe and Eilers (2015), American Journal of Epidemiology 182."]
pattern_borrowed: ["de Beer (2012), Demographic Research 27."]
p_spline: ["Eilers and Marx (1996), Statistical Science 11."]
kannisto: ["Wilmoth and others, Methods Protocol for the Human Mortality Database, version 6."]
conversion: ["Preston, Heuveline and Guillot (2001), Demography: Measuring and Modeling Population Processes."]
intervals: ["Chiang (1968), Introduction to Stochastic Processes in Biostatistics.", "Silcocks, Jenner and Reza (2001), Journal of Epidemiology and Community Health 55."]
conformity:
  - &brass Brass (1971), in Biological Aspects of Demography.
  - &coale Coale, Demeny and Vaughan (1983), Regional Model Life Tables and Stable Populations.
  - &un United Nations (1982), Model Life Tables for Developing Countries.
ensemble: ["Li and Lee (2005), Demography 42."]

# By the value of tables.infant or model_tables.system.
andreev_kingkade: ["Andreev and Kingkade (2015), Demographic Research 33(13)."]
log_quad: ["Wilmoth and others (2012), Population Studies 66(1)."]
modified_logit: &murray ["Murray and others (2003), Population Studies 57(2)."]
modified_logit_alternative: *murray
brass: [*brass]
coale_demeny: [*coale]
west: [*coale]
north: [*coale]
east: [*coale]
south: [*coale]
united_nations: [*un]
latin_american: [*un]
chilean: [*un]
south_asian: [*un]
far_eastern: [*un]
general: [*un]
