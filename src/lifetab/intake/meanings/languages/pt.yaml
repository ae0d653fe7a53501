# Portuguese. en.yaml explains the sections.
columns:
  region: região, grande região, uf, unidade da federação, estado, município, concelho, distrito,
    país, local de residência, brasil e unidade da federação, brasil grande região e unidade da federação,
    região unidade da federação, codmunres, sigla uf
  year: ano, período, período de referência dos dados, ano de referência
  date: data, data de referência
  sex: sexo, gênero
  age: idade, idades, faixa etária, faixa etária det, faixa etária detalhada, faixa etária ops,
    faixa etária 1, faixa etária 2, faixas etárias, grupo etário, grupos etários, grupo de idade,
    grupos de idade, idade simples, escalão etário, fx etária
  deaths: óbitos, mortes, falecidos, óbitos p residênc, óbitos p ocorrênc, óbitos por residência,
    óbitos por ocorrência
  population: população, habitantes,
    população média
  births: nascimentos, nascidos vivos, nados vivos, nascim p resid mãe
  migration: saldo migratório
  count: valor, quantidade, qtd, contagem, frequência
  given_name: primeiro nome, nome próprio
  family_name: sobrenome, apelido
  father_name: nome do pai
  national_id: cpf
  birth_date: data de nascimento, dtnasc, dt nasc
  death_date: data do óbito, data de óbito, dtobito
parts:
  week: semana
  month: mês
  quarter: trimestre
  day: dia
  cohort: ano de nascimento, coorte
  cause: causa, causabas, cid, cid10, capítulo cid 10, categoria cid 10, grupo cid 10
  marital: estado civil, estciv
  residence: situação do domicílio
  citizenship: nacionalidade, naturalidade
  education: escolaridade, nível de instrução
  race: cor raça, raça cor, cor ou raça, raça
  place: local ocorrência, local de ocorrência, lococor
  mother_age: idade da mãe, grupo etário da mãe, idademae
  birth_order: ordem de nascimento
alternatives:
  other: variável, indicador, cenário, forma de declaração da idade
  unit: unidade, unidade de medida
remark: {note: "notas, observações", level: "nível, nível territorial", other: fonte}
code: código, cód
qualifiers: nome, óbito, falecido, residência, ocorrência, registro, registo, residente, estimada,
  completos
values:
  marital: solteiro, solteira, casado, viúvo, viúva, separado judicialmente, união estável,
    união consensual
  race: branca, preta, parda, amarela, indígena
  place: domicílio, via pública
others: outro, outros, outra, outras
sexes:
  female: mulher, mulheres, feminino, feminina
  male: homem, homens, masculino
  both: ambos os sexos, hm, pessoas
sex_letters: [{male: h, female: m}, {male: m, female: f}]
total: todas as idades, total geral
unknown: ignorado, ignorada, ign, desconhecido, desconhecida, não informado, não informada,
  não declarado, não declarada, sem declaração, sem informação, não especificado
whole_country: total do país
dimensions: idade, idades, sexo, anos, faixa etária, grupo etário
derived: taxa, taxas, percentual, percentagem, porcentagem, proporção, razão, idade média, densidade,
  variação, esperança de vida, coeficiente
per: por
age_units:
  years: ano, anos
  months: mês, meses
  weeks: semana, semanas
  days: dia, dias
  hours: hora, horas
  minutes: minuto, minutos
age_words:
  filler: de, idade, completos
  to: a
  up_to: até
  under: menor, menor de, menos de, menores de
  and_under: ou menos, e menos
  and_over: e mais, ou mais, mais
  over: mais de, acima de, maior de
  year_of_life: ano de vida
age_labels: {0-6: neonatal precoce, 7-27: neonatal tardio, 28-364: pós neonatal}
numbers: {1: "um, uma", 2: dois, 100: cem}
ordinals: {1: primeiro}
months:
  1: janeiro
  2: fevereiro, fev
  3: março
  4: abril
  5: maio, mai
  6: junho
  7: julho
  8: agosto
  9: setembro
  10: outubro, out
  11: novembro
  12: dezembro, dez
flags: {provisional: "provisório, po, preliminar", revised: "revisto, rv"}
as_of: {year_start: início do ano, mid_year: "meio do ano, população média", year_end: "fim do ano, final do ano"}
before_a_year:
  year_start: início de
  mid_year: meados de
  year_end: fim de
scales: {1000: "mil, milhares", 1000000: milhões}
editions: edição, revisão
released: atualizado, atualização, publicado
people: pessoas, número
stop: de, do, da, dos, das, em, no, na
by: por, segundo
and: e

records:
  age_unit: unidade da idade, unidade idade, cod idade, tipo idade
  stillbirth: tipobito, natimorto, óbito fetal
  record_id: numerodo, contador
date_parts:
  year: ano
  month: mês
  day: dia
  date: data
events:
  birth: nascimento, nasc
  occurrence: óbito, falecimento, ocorrência
  registration: registo, cadastro
outcomes:
  stillbirth: natimorto, nado morto, óbito fetal
  live: não fetal, nascido vivo, não
  yes: sim
list_columns:
  full_name: nome, nome completo, nome do falecido
  mother_name: nome da mãe
  address: endereço, morada
  postcode: cep
