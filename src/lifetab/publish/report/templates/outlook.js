// What rests on the forecast: its variants, the cohorts and their annuities, and the excess deaths.
sections.variants = (body, data, choice) => {
  const sexes = sexesIn(data.variants, choice.sex), { observed, forecast } = expectancies(data, 0);
  if (!sexes.length) return null;
  viewLine(body, choice);
  warnOfForecast(body, choice);
  lead(body, ui.variants_note);
  const variant = (row, name) => data.variants.find((each) => each.sex === row.sex && each.year === row.year && each.variant === name)?.ex ?? null;
  const futures = forecast.map((row) => ({ ...row, high: variant(row, "high_life_expectancy"), low: variant(row, "low_life_expectancy") }));
  const column = (name, title) => numberColumn(title, (row) => number(row[name], page.precisions.variants.ex));
  const shown = [column("low", ui.low_variant), column("ex", ui.central), column("high", ui.high_variant)];
  const grid = figures(body), target = Math.max(...futures.map((row) => row.year));
  table(body, `${ui.e0}${writing.comma}${digits(target)}`, futures.filter((row) => row.year === target && (choice.sex === "both" || row.sex === choice.sex)), [sexColumn, ...shown]);
  return sexes.map((sex) => {
    const color = COLOURS[sex], listed = forecastInRuns(data, ofSex(futures, sex));
    const future = (field, strokeDash) => ({ mark: { type: "line", color, strokeDash, point: listed.some((row) => row.alone) && { color, size: 12 } }, transform: only("datum.ahead"), encoding: { y: measure(field), detail: category("run") } });
    const past = { mark: { type: "line", color, point: { color, size: 20 } }, transform: only("!datum.ahead"), encoding: { y: measure("ex"), detail: category("run") } };
    return chart(grid, {
      title: `${ui.e0}: ${label(sex)}`, unit: ui.in_years, listed, shown: [yearColumn, ...shown],
      key: [{ name: ui.observed, colour: color }, { name: ui.central, colour: color, dash: DASHED }, { name: ui.both_variants, colour: color, dash: DOTTED }],
      rows: [...inRuns(ofSex(observed, sex)), ...listed.map((row) => ({ ...row, ahead: true }))],
      spec: { layer: [...forecastMarks({ observed, forecast }), { encoding: { x: years() }, layer: [past, future("ex", DASHED), future("high", DOTTED), future("low", DOTTED)] }] },
    });
  });
};

sections.cohorts = (body, data, choice) => {
  const annuities = ofChosenSex(data.annuities, choice.sex), cohorts = ofChosenSex(data.cohorts, choice.sex);
  if (!annuities.length && !cohorts.length) return null;
  const sexes = distinct([...annuities, ...cohorts], (row) => row.sex);
  viewLine(body, choice, ...(sexes.length === 1 ? sexes.map(label) : []));
  warnOfForecast(body, choice);
  lead(body, ui.cohorts_note);
  const age = textColumn(columns.age, (row) => digits(row.age));
  for (const sex of distinct(annuities, (row) => row.sex)) {
    const own = ofSex(annuities, sex), rates = distinct(own, (row) => row.interest_rate), year = digits(own[0].year), grid = figures(body);
    const whose = sexes.length > 1 ? `: ${label(sex)}` : "";
    const ofKind = (kind, rate) => own.filter((row) => row.kind === kind && row.interest_rate === rate);
    const compared = (name, rate, title) => {
      const period = (row) => ofKind("period", rate).find((each) => each.age === row.age && each.year === row.year) ?? {};
      const rows = ofKind("cohort", rate), byPeriod = numberColumn(columns.period, (row) => printed("annuities", period(row), name));
      table(grid, title, rows, [age, byPeriod, figureColumn("annuities", name, columns.cohort), intervalColumn("annuities", `${name}_lower`, `${name}_upper`)]);
    };
    compared("ex", rates[0], filled(ui.years_left, { year }) + whose);
    for (const rate of rates) {
      const interest = filled(writing.percent, { number: leftToRight(digits(Number((100 * rate).toFixed(4))).replace("-", "−")) });
      compared("annuity", rate, filled(ui.annuity_at, { interest }) + whose);
    }
  }
  if (annuities.length) aside(body, ui.annuities_note);
  if (cohorts.length) {
    table(body, ui.born_in, cohorts, [
      textColumn(columns.born, (row) => digits(row.cohort)), sexColumn, { ...age, title: columns.from_age, className: "number" }, figureColumn("cohorts", "ex", columns.years_left),
    ]);
  }
  return [];
};

sections.excess = (body, data, choice) => {
  const rows = ofChosenSex(data.excess_deaths, choice.sex), part = "excess_deaths";
  if (!rows.length) return null;
  const sexes = distinct(rows, (row) => row.sex);
  viewLine(body, choice, ...(sexes.length === 1 ? sexes.map(label) : []));
  warnOfForecast(body, choice);
  lead(body, ui.excess_note);
  const keys = sexes.length === 1 ? [yearColumn] : [yearColumn, sexColumn];
  const share = numberColumn(columns.excess_share, (row) => (isKnown(row.excess_share) ? percent(row.excess_share, 1) : "–"));
  table(body, ui.excess_counts, rows, [...keys, figureColumn(part, "expected_deaths"), figureColumn(part, part), intervalColumn(part, `${part}_lower`, `${part}_upper`), share]);
  table(body, ui.excess_years, rows, [...keys, figureColumn(part, "e0_expected"), figureColumn(part, "e0_lost"), intervalColumn(part, "e0_lost_lower", "e0_lost_upper")]);
  if (rows.some((row) => !isKnown(row.expected_deaths))) aside(body, ui.dash_note);
  return [];
};
