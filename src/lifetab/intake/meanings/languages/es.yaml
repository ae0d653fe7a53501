# Spanish. en.yaml explains the sections.
columns:
  region: región, provincia, provincias, departamento, entidad, entidad federativa, municipio,
    municipios, comunidad autónoma, comunidades autónomas, comunidades y ciudades autónomas, ccaa,
    comuna, cantón, distrito, país, jurisdicción, territorio, provres, dpto, depto, dpnom,
    ent resid, prov res, prov fall, coddpto
  year: año, ano, anio, periodo, anio ocur, anio fall, ano def
  date: fecha, fecha del censo, fecha de referencia
  sex: sexo, género
  age: edad, edades, grupo de edad, grupos de edad, grupo de edades, grupos de edades, grupo etario,
    grupos etarios, grupedad, grupo edad, edad simple, edades simples, rango de edad, tramo de edad,
    grupo quinquenal de edad, grupos quinquenales de edad, edad quinquenal, edad desplegada,
    edad al fallecer, edad al morir, gru ed1
  deaths: defunciones, muertes, fallecidos, fallecimientos, decesos, defunciones generales,
    defunciones no fetales
  population: población, habitantes, pob,
    población media
  births: nacimientos, nacidos vivos, nacidos
  migration: saldo migratorio, migración neta
  count: cuenta, cantidad, valor, casos, conteo, frecuencia, recuento, número
  given_name: nombres, nombre de pila, primer nombre
  family_name: apellido, apellidos, primer apellido, apellido paterno
  father_name: nombre del padre
  national_id: dni, cédula, curp
  birth_date: fecha de nacimiento, fecha nacimiento, fecha nac
  death_date: fecha de defunción, fecha defunción, fecha def, fecha de fallecimiento, fecha fall,
    fecha de muerte
parts:
  week: semana, semanas, semana epidemiológica
  month: mes, meses
  quarter: trimestre, semestre
  day: día
  cohort: año de nacimiento, generación, cohorte
  cause: causa, causas, causa de muerte, causa básica, cie, cie10
  marital: estado civil, estado conyugal, situación conyugal
  residence: zona, área de residencia, zona de residencia, área geográfica, urbano rural
  citizenship: nacionalidad, país de nacimiento, lugar de nacimiento, españoles extranjeros
  education: nivel educativo, escolaridad, nivel de estudios, nivel de instrucción
  race: etnia, pertenencia étnica
  place: sitio de defunción, lugar de defunción, sitio de ocurrencia
  mother_age: edad de la madre, grupo de edad de la madre, edad madre
  birth_order: orden de nacimiento, orden del nacimiento
  other: ocupación
alternatives:
  other: indicador, indicadores, concepto, variante, escenario, medida, tipo de dato, hipótesis
  unit: unidad, unidades, unidad de medida
remark:
  note: nota, notas, observaciones, comentarios
  level: nivel
  other: fuente
code: código, cod, clave, cve
qualifiers: nombre, nom, defunción, fallecido, fallecimiento, muerte, difunto, residencia, habitual,
  ocurrencia, registro, inscripción, registradas, cumplidos, cumplida, residente, estimada,
  grupos quinquenales, quinquenal, censo, recién nacido, nacido vivo
values:
  residence: urbano, urbana, cabecera, cabecera municipal, centro poblado, rural disperso,
    centros poblados y rural disperso
  marital: soltero, soltera, solteros, solteras, casadas, viudas, divorciadas,
    soltero a, casado, casada, casados, casado a, viudo, viuda,
    viudos, viudo a, divorciado, divorciada, divorciados, divorciado a, separado, separada,
    separado a, unión libre
  citizenship: españoles, extranjeros, española, extranjera, español, extranjero
others: otro, otros, otra, otras, resto
sexes:
  female: mujer, mujeres, femenino, femenina, niñas, hembras
  male: hombre, hombres, varón, varones, masculino, masculina, masc
  both: ambos sexos, ambos, los dos sexos, personas
sex_letters: [{male: h, female: m}, {male: v, female: m}]
other_sex: indeterminado
total: totales, todos, todas, todas las edades, total general, suma, todas las causas
unknown: desconocido, desconocida, no especificado, no especificada, sin especificar, ignorado,
  ignorada, se ignora, no consta, sin información, sin dato, sin datos, no declarado, no declarada,
  no informado, no sabe, no especif
whole_country: total nacional, nacional, total del país, total país, todo el país
dimensions: edad, edades, sexo, años, grupos de edad, grupos quinquenales
derived: tasa, tasas, porcentaje, porcentual, proporción, razón, índice, relación, mediana,
  edad media, edad promedio, densidad, variación, crecimiento, esperanza de vida, por ciento,
  error estándar, límite inferior, límite superior, superficie
per: por, por cada, cada
age_units:
  years: año, años, anios
  months: mes, meses
  weeks: semana, semanas
  days: día, días
  hours: hora, horas
  minutes: minuto, minutos
age_words:
  filler: de, edad, cumplidos, los, de los cuales
  to: a, al
  up_to: hasta
  under: menor de, menores de, menos de, menor, menores, menor a, menores a, menor que
  and_under: y menos, o menos
  from: desde, a partir de
  and_over: y más, o más, y mayores, en adelante, a más, ymas
  over: más de, mayor de, mayores de, mayor a
  ordinal: er, o, do, ro
  year_of_life: año de vida, años de vida
age_labels:
  0-6: neonatal precoz, neonatal temprana
  7-27: neonatal tardía
  28-364: posneonatal
numbers: {0: cero, 1: "un, uno, una", 2: dos, 3: tres, 4: cuatro, 5: cinco, 100: cien}
ordinals: {1: "primer, primero", 2: segundo, 3: "tercer, tercero", 4: cuarto}
months:
  1: enero, ene
  2: febrero
  3: marzo
  4: abril, abr
  5: mayo
  6: junio
  7: julio
  8: agosto, ago
  9: septiembre, setiembre, set
  10: octubre
  11: noviembre
  12: diciembre, dic
periods: {week: "semana, sem, sm", month: mes, quarter: "trimestre, trim, t"}
year_words: año
flags: {provisional: "provisionales, preliminar, preliminares, pr, provisorio", revised: revisado}
as_of:
  year_start: inicio de año, principio de año
  mid_year: mitad de año, mediados de año, población media, mitad del año
  year_end: fin de año, final de año
before_a_year:
  year_start: inicio de, inicios de, principios de, comienzos de
  mid_year: mediados de, mitad de
  year_end: final de, finales de, fines de
scales: {1000: "miles, mil", 1000000: "millones, millón"}
editions: anuario, edición, revisión
released: actualizado, actualización, fecha de consulta, fecha de publicación, publicado
people: personas, número, núm
stop: de, del, la, el, los, las, al, a, en
by: por, según
and: y, e
missing: s/d, s.d., no disponible, no aplica
withheld: confidencial, secreto estadístico

records:
  age_unit: cod edad, unidad de edad, unidad edad, unidad de la edad, unidad de medida de la edad,
    uni edad, edad tipo, tipo edad, tipo de edad, tiempo edad, uni med, perdif
  age: edad cant, edadif, gru ed1
  age_months: edad meses, edad en meses
  age_days: edad días, edad en días
  stillbirth: tipo defun, mortinato, nacido muerto, defunción fetal
  weight: factor de expansión, ponderador, fexp
  record_id: folio, id fallecido, número de certificado
date_parts:
  year: año, anio
  month: mes
  day: día
  date: fecha, fec
events:
  birth: nacimiento, nacim, nac
  occurrence: defunción, def, fallecimiento, fall, muerte, ocurrencia, ocurr, ocur, ocu
  registration: registro, regis, inscripción, insc, inscr
outcomes:
  stillbirth: mortinato, nacido muerto, defunción fetal, muerte fetal
  live: no fetal, nacido vivo, defunción no fetal
  yes: sí
  cancelled: anulado, anulada, cancelado, cancelada, duplicado
age_codings:
  dane: gru ed1
list_columns:
  full_name: nombre, nombre completo, nombre y apellidos, nombres y apellidos, apellidos y nombres,
    apellidos y nombre, nombre del fallecido
  middle_name: segundo nombre
  second_family_name: segundo apellido, apellido materno
  mother_name: nombre de la madre
  address: dirección, domicilio
  postcode: código postal
