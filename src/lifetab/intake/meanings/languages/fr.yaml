# French. en.yaml explains the sections.
columns:
  region: région, régions, département, départements, commune, pays, territoire, géographie, canton,
    arrondissement, wilaya, gouvernorat, zone géographique, codgeo, libgeo, dep, reg, depdom
  year: année, années, annee, an, période, période de référence, millésime, adec
  date: date de référence, date du recensement
  sex: sexe, genre
  age: âge, groupe d'âge, groupe d'âges, groupes d'âge, groupes d'âges, classe d'âge, classes d'âge,
    classe d'âges, tranche d'âge, tranches d'âge, âge révolu, âge détaillé, âge quinquennal,
    âge regroupé, agerev, ageq
  deaths: décès, décédés, morts, personnes décédées
  population: habitants,
    population moyenne
  births: naissances, naissances vivantes, nés vivants
  migration: solde migratoire
  count: valeur, effectif, effectifs, nombre, nb
  given_name: prénom, prénoms
  family_name: nom de famille
  father_name: nom du père, prénom du père
  birth_date: date de naissance, datenaiss
  death_date: date de décès, date du décès, datedeces
parts:
  week: semaine
  month: mois, mdec
  quarter: trimestre
  day: jour
  cohort: année de naissance, génération, anais
  cause: cause de décès, cim, cim 10
  marital: état matrimonial, état civil, situation matrimoniale, etamat
  residence: milieu, milieu de résidence
  citizenship: nationalité, pays de naissance, lieu de naissance
  education: niveau d'instruction, diplôme, niveau d'études
  place: lieu de décès, lieu du décès
  mother_age: âge de la mère, groupe d'âge de la mère
  birth_order: rang de naissance, rang
alternatives:
  other: indicateur, mesure, scénario, variante, estimations, caractéristiques
  unit: unité, unité de mesure
  scale: facteur scalaire
remark:
  note: remarque, remarques, commentaire
  flag: statut, symbole, terminé, décimales
  id: vecteur, coordonnée, coordonnées, identifiant, identificateur, identificateur scalaire
  level: niveau, nivgeo, geo object
qualifiers: nom, libellé, décès, défunt, décédé, domicile, domiciliés, résidence, enregistrement,
  enregistrés, révolues, révolus, estimée, résidante, résidente, enfant
values:
  residence: urbain, urbaine, rurale
  marital: célibataire, célibataires, marié, mariée, mariés, marié e, veuf, veuve, veufs, veuf ve,
    divorcé, divorcée, divorcés, divorcé e, pacsé
  citizenship: français, étrangers, étranger, suisse, suisses, belges
others: autre, autres
sexes:
  female: femme, femmes, féminin, filles, sexe féminin
  male: homme, hommes, masculin, garçons, sexe masculin
  both: les deux sexes, deux sexes, sexes réunis, tous sexes, tous sexes confondus, personnes
sex_letters: [{male: h, female: f}, {male: m, female: f}]
other_sex: indéterminé
total: ensemble, tous, toutes, tous âges, tous les âges, tous âges confondus, totaux, toutes causes,
  total général
unknown: inconnu, inconnue, non déclaré, non déclarée, non précisé, non renseigné, non spécifié,
  non indiqué, sans indication
whole_country: ensemble du pays, france entière, pays entier
dimensions: âge, âges, sexe, sexes, groupe d'âge
derived: taux, pourcentage, part, rapport de masculinité, âge médian, médian, âge moyen, densité,
  variation, évolution, accroissement, espérance de vie, quotient, indice, écart type, pour cent
per: pour
age_units:
  years: an, ans, année, années
  months: mois
  weeks: semaine, semaines
  days: jour, jours
  hours: heure, heures
  minutes: minutes
age_words:
  filler: de, âge, révolus, révolu, révolues, dont
  to: à
  up_to: jusqu'à
  under: moins de, moins d, inférieur à
  and_under: ou moins, et moins
  from: dès, à partir de
  and_over: et plus, ou plus, et au delà
  and: et, ou
  over: plus de
  ordinal: er, re, ère, e, ème
  year_of_life: année de vie
numbers: {1: "un, une", 100: cent}
ordinals: {1: "premier, première"}
months:
  1: janvier, janv
  2: février, févr, fév
  3: mars
  4: avril, avr
  5: mai
  6: juin
  7: juillet, juil
  8: août
  9: septembre
  10: octobre
  11: novembre
  12: décembre
periods: {week: semaine, month: mois, quarter: trimestre}
year_words: année
flags: {provisional: "provisoire, provisoires", revised: révisé}
as_of:
  year_start: début d'année
  mid_year: population moyenne, milieu d'année
  year_end: fin d'année
before_a_year:
  year_start: début, début de
  mid_year: milieu de
  year_end: fin, fin de
scales: {1000: "milliers, millier, mille", 1000000: millions}
editions: annuaire, édition, géographie
released: mise à jour, mis à jour, date de diffusion, paru le, publié
people: personnes, nombre, nb
stop: d, de, du, des, l, le, la, les, au, en, à
by: par, selon
and: et
missing: non disponible
withheld: secret, confidentiel

records:
  age_unit: unité d âge, unité de l âge, unité âge
  stillbirth: mort né, mortinaissance
  weight: pondération
date_parts:
  year: année, an, a
  month: mois, m
  day: jour, j
events:
  birth: naissance, nais
  occurrence: décès, dec, survenue
  registration: enregistrement, déclaration
outcomes:
  stillbirth: mort né, mort née, mortinaissance, enfant sans vie
  live: né vivant, non
  yes: oui
list_columns:
  full_name: nom, nom complet, nom et prénom, nom et prénoms
  mother_name: nom de la mère
  address: adresse
  postcode: code postal
