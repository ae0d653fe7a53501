// The public's part. A section fills its element and returns its charts, or null if it has nothing to show.
const sections = {};
const ofSex = (rows, sex) => (rows ?? []).filter((row) => row.sex === sex);
const periodOf = (row) => `${row.span > 1 ? `${row.year - row.span + 1}-` : ""}${row.year}${row.status === "forecast" ? "-forecast" : ""}`;
const isForecast = (row) => row.status === "forecast";

// When both sexes are chosen, each is shown if the figures are by sex.
function sexesIn(rows, chosen) {
  const present = Object.keys(COLOURS).filter((sex) => (rows ?? []).some((row) => row.sex === sex));
  if (chosen !== "both") return present.filter((sex) => sex === chosen);
  return present.length > 1 ? present.filter((sex) => sex !== "both") : present;
}

// The rows of the chosen sex; or of women and men, if both are chosen and their sum has none.
function ofChosenSex(rows, chosen) {
  const own = ofSex(rows, chosen);
  return own.length || chosen !== "both" ? own : (rows ?? []);
}

// One row for each year: of the observed tables of the shortest span, and of the forecast.
function expectancies(data, age) {
  const rows = data.tables.filter((row) => row.kind === "abridged" && row.age === age);
  const span = Math.min(...distinct(rows.filter((row) => !isForecast(row)), (row) => row.span));
  return { observed: rows.filter((row) => !isForecast(row) && row.span === span), forecast: rows.filter(isForecast), span };
}

function chosenTables(data, choice) {
  const rows = data.tables.filter((row) => periodOf(row) === choice.period);
  const kind = rows.some((row) => row.kind === choice.kind) ? choice.kind : "abridged";
  return { all: rows, kind, own: rows.filter((row) => row.kind === kind && row.sex === choice.sex) };
}

// The years that are both observed and forecast, as [first, last]; or null.
function overlapOf({ observed, forecast }) {
  const first = Math.min(...forecast.map((row) => row.year));
  const last = Math.min(Math.max(...observed.map((row) => row.year)), Math.max(...forecast.map((row) => row.year)));
  return forecast.length && first <= last ? [first, last] : null;
}

// A line where the forecast begins, with its words above the chart, and a shade over the years that are also observed.
function forecastMarks({ observed, forecast }) {
  if (!forecast.length) return [];
  const first = Math.min(...forecast.map((row) => row.year)), overlap = overlapOf({ observed, forecast });
  const data = { values: [{ from: first - 0.5, to: (overlap?.[1] ?? first) + 0.5 }] }, x = years("from");
  const words = inChart(filled(overlap ? ui.forecast_over : ui.forecast_from, { year: digits(first), years: overlap && range(...overlap) }));
  return [
    ...(overlap ? [{ data, mark: { type: "rect", color: "#e9edf2", opacity: 0.8 }, encoding: { x, x2: { field: "to" } } }] : []),
    { data, mark: { type: "rule", color: FAINT }, encoding: { x } },
    { data, mark: { type: "text", text: words, x: "width", y: -7, align: "right", fontSize: 11.5, color: INK } },
  ];
}

// Whether the last observed year is exceptional, and the forecast takes its excess to fade.
function endsInShock(data) {
  const { observed, forecast } = expectancies(data, 0), lastYear = Math.max(...observed.map((row) => row.year));
  return forecast.length > 0 && (data.excess_deaths ?? []).some((row) => row.year === lastYear);
}

// The forecast of an exceptional year is what would have been without it, and that of the next has what is left of
// its excess. A line from one to the other would show a fall that nobody forecasts, so they are in different runs.
function forecastInRuns(data, rows) {
  const last = endsInShock(data) ? overlapOf(expectancies(data, 0))?.[1] : undefined;
  if (last === undefined) return inRuns(rows, "forecast");
  return [...inRuns(rows.filter((row) => row.year <= last), "expected"), ...inRuns(rows.filter((row) => row.year > last), "forecast")];
}

// A warning that a forecast is not fit for use stands beside everything that rests on it.
function warnOfForecast(body, choice) {
  for (const { title, texts, named, regions } of page.forecast_warnings) {
    if (!regions.includes(choice.region)) continue;
    const banner = add(body, "p", undefined, "banner alarm");
    add(banner, "b", `${title}. `);
    banner.append([...texts, ...(named.includes(choice.region) ? [] : [ui.may_be_of_region])].join(" "));
  }
}

sections.trend = (body, data, choice) => {
  const sexes = sexesIn(data.tables, choice.sex), atBirth = expectancies(data, 0), overlap = overlapOf(atBirth);
  viewLine(body, choice);
  if (atBirth.forecast.length) warnOfForecast(body, choice);
  const grid = figures(body);
  const notes = [overlap && filled(ui.overlap_note, { years: range(...overlap), year: digits(overlap[0] - 1) }), endsInShock(data) && ui.fading_note];
  if (notes.some(Boolean)) aside(body, notes.filter(Boolean).join(" "));
  if (atBirth.span > 1) aside(body, filled(ui.pooled_note, { span: digits(atBirth.span) }));
  return [[0, ui.e0], [65, ui.e65_title]].map(([age, title]) => {
    const series = expectancies(data, age), y = measure("ex");
    const rows = sexes
      .flatMap((sex) => [...inRuns(ofSex(series.observed, sex), "observed"), ...forecastInRuns(data, ofSex(series.forecast, sex))])
      .map((row) => ({ ...row, ahead: isForecast(row), tip: `${periodName(row)}: ${printed("tables", row, "ex")}` }));
    const ahead = { mark: { type: "line", strokeDash: DASHED }, transform: only("datum.ahead"), encoding: { y } };
    const alone = { mark: "point", transform: only("datum.ahead && datum.alone"), encoding: { y } };
    const lines = [
      ...bands(rows, "ex_lower", "ex_upper"),
      ...(series.forecast.length ? [ahead] : []),
      ...(rows.some((row) => row.ahead && row.alone) ? [alone] : []),
      { mark: "line", transform: only("!datum.ahead"), encoding: { y } },
      { mark: { type: "circle", size: 24, opacity: 1 }, transform: only("!datum.ahead"), encoding: { y, tooltip } },
    ];
    return chart(grid, {
      title, rows, unit: ui.in_years, height: 250,
      key: [...sexKey(sexes), ...(series.forecast.length ? [{ name: ui.forecast, dash: DASHED }] : []), ...(rows.some((row) => isKnown(row.ex_lower)) ? [bandKey(SOFT)] : [])],
      shown: [yearColumn, sexColumn, figureColumn("tables", "ex", ui.in_years), intervalColumn("tables", "ex_lower", "ex_upper"), textColumn(columns.status, (row) => status(row.status))],
      spec: { layer: [...forecastMarks(series), { encoding: { x: years(), color: bySex, detail: category("run") }, layer: lines }] },
    });
  });
};

sections.curves = (body, data, choice) => {
  const { all } = chosenTables(data, choice), sexes = sexesIn(all, choice.sex);
  const kind = all.some((row) => row.kind === "complete") ? "complete" : "abridged";
  const listed = all.filter((row) => row.kind === kind && row.width !== null && sexes.includes(row.sex));
  // A rate of 0 has no place on a logarithmic scale.
  const rows = listed.map((row) => ({ ...row, mx: row.mx || null, dx: isKnown(row.dx) ? row.dx / row.width : null }));
  const powers = { scale: { type: "log" }, axis: { values: [1e-5, 1e-4, 1e-3, 0.01, 0.1, 1], labelExpr: "format(datum.value, '~g')" } };
  const key = [...sexKey(sexes), ...(rows.some((row) => row.modelled) ? [{ name: ui.from_model, dash: DOTTED }] : [])];
  viewLine(body, choice, choice.periodName);
  if (choice.isForecast) warnOfForecast(body, choice);
  const grid = figures(body);
  const charts = [[body, "mx", ui.rates, ui.rates_unit, powers], [grid, "lx", ui.survivors, ui.of_radix], [grid, "dx", ui.dying, ui.of_radix]];
  const drawn = charts.map(([parent, field, title, unit, axis]) => chart(parent, {
    title, unit, key, rows, listed, height: 210,
    shown: [textColumn(columns.age, ageOf), sexColumn, figureColumn("tables", field)],
    spec: {
      encoding: { x: ages, y: measure(field, axis), color: bySex },
      // The solid line hides the dotted one, except at the ages that a model supplied.
      layer: [{ mark: { type: "line", strokeDash: DOTTED } }, ...(rows.every((row) => row.modelled) ? [] : [{ mark: "line", transform: only("!datum.modelled") }])],
    },
  }));
  body.append(grid);
  return drawn;
};

sections.table = (body, data, choice) => {
  const { own, kind } = chosenTables(data, choice), names = ["mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"];
  viewLine(body, choice, label(choice.sex), choice.periodName);
  if (choice.isForecast) warnOfForecast(body, choice);
  if (kind !== choice.kind) aside(body, ui.abridged_only);
  add(body, "p", ui.scroll_note, "aside narrow-only");
  const age = textColumn(columns.age, (row) => ageOf(row) + (row.modelled ? " *" : ""));
  const shown = [age, ...names.map((name) => figureColumn("tables", name, name)), { ...intervalColumn("tables", "ex_lower", "ex_upper"), title: filled(ui.interval_of_ex, { level: digits(page.level) }) }];
  table(body, ui.table, own, shown, { hideTitle: true, rowClass: (row) => (row.modelled ? "modelled" : "") });
  if (own.some((row) => row.modelled)) aside(body, `* ${ui.modelled_note}`);
  if (own.some((row) => names.some((name) => !isKnown(row[name])))) aside(body, ui.dash_note);
  body.append(document.getElementById("key").content.cloneNode(true));
  return [];
};

sections.grade = (body, data, choice) => {
  const chosen = (rows) => ofSex(rows, choice.sex).filter((row) => periodOf(row) === choice.period);
  viewLine(body, choice, label(choice.sex), choice.periodName);
  // A forecast has no grade.
  const [graded] = chosen(data.grades), line = lead(body, graded ? `${ui.grade_is} ` : ui.no_grade);
  if (graded) {
    add(line, "b", graded.grade);
    line.append(`. ${graded.reasons.split(" ").map((code) => reasons[code]).join(" ")} ${ui.grade_note}`);
  }
  const [atBirth, at65] = [0, 65].map((age) => chosen(data.margins).find((row) => row.kind === choice.kind && row.age === age));
  const rows = Object.keys(atBirth)
    .filter((name) => name.startsWith("ex_margin_") && isKnown(atBirth[name]))
    .map((name) => ({ name, margin_e0: atBirth[name], margin_e65: at65?.[name] }));
  if (!rows.length) return [];
  const bars = plotColumn(rows, (row) => ({ bar: [0, row.margin_e0] }));
  table(body, ui.margins, rows, [textColumn(columns.doubt, (row) => label(row.name)), figureColumn("margins", "margin_e0"), bars, figureColumn("margins", "margin_e65")]);
  aside(body, graded ? ui.margins_note : ui.level_note);
  return [];
};

// Our side of a comparison. Life expectancy is drawn in every year, and the other measures in the years compared.
function ourSeries(data, compared) {
  const [{ sex, measure: name }] = compared, age = { e0: 0, e65: 65 }[name];
  const yearly = age === undefined ? [] : ofSex(expectancies(data, age).observed, sex).filter((row) => row.span === 1);
  const between = yearly.map((row) => ({ year: row.year, ours: row.ex, lower: row.ex_lower, upper: row.ex_upper }));
  const byYear = new Map([...between, ...compared].map(({ year, ours, lower, upper }) => [year, { year, ours, lower, upper }]));
  return inRuns([...byYear.values()].filter((row) => isKnown(row.ours)));
}

sections.benchmarks = (body, data, choice) => {
  const given = data.benchmarks ?? [];
  const all = distinct(given, (row) => row.measure).flatMap((name) => ofChosenSex(given.filter((row) => row.measure === name), choice.sex));
  if (!all.length) return null;
  viewLine(body, choice);
  const compared = all.filter((row) => isKnown(row.lower));
  const counts = { outside: digits(compared.filter((row) => row.outside).length), count: digits(compared.length) };
  lead(body, `${ui.benchmarks_note} ${compared.length ? filled(ui.outside_count, counts) : ""}`);
  const shown = [
    textColumn(columns.source, (row) => isolated(row.source)), yearColumn, sexColumn, textColumn(columns.measure, (row) => label(row.measure)),
    figureColumn("benchmarks", "theirs"), figureColumn("benchmarks", "ours"), intervalColumn("benchmarks", "lower", "upper"),
    textColumn(columns.outside, (row) => (row.outside ? ui.outside : "")),
  ];
  const sources = distinct(all, (row) => row.source), shades = [INK, "#a3329b", "#b08900", "#6d7fd8", FAINT];
  const shadeOf = (source) => shades[sources.indexOf(source) % shades.length];
  const seriesOf = (row) => `${row.measure} ${row.sex}`;
  const series = distinct(all, seriesOf).map((name) => all.filter((row) => seriesOf(row) === name));
  // A chart of one or two years says less than their table.
  const isLong = (rows) => distinct(rows, (row) => row.year).length > 2;
  const short = series.filter((rows) => !isLong(rows)).flat(), grid = figures(body);
  if (short.length) table(body, ui.benchmarks, short, shown, { hideTitle: true });
  return series.filter(isLong).map((listed) => {
    const [{ sex, measure: name }] = listed, color = COLOURS[sex], ours = ourSeries(data, listed);
    const theirs = distinct(listed, (row) => row.source).map((source) => ({ name: isolated(source), colour: shadeOf(source), shape: "ring" }));
    return chart(grid, {
      title: `${label(name)}: ${label(sex)}`, listed, shown,
      key: [{ name: columns.ours, colour: color }, bandKey(color), ...theirs],
      rows: listed.map((row) => ({ ...row, shade: shadeOf(row.source), tip: `${digits(row.year)}: ${printed("benchmarks", row, "theirs")}` })),
      spec: {
        encoding: { x: years() },
        layer: [
          {
            data: { values: ours }, encoding: { detail: category("run") },
            layer: [...bands(ours, "lower", "upper", color), { mark: { type: "line", color, point: { color, size: 20 } }, encoding: { y: measure("ours") } }],
          },
          { mark: { type: "point", opacity: 1, size: 36, strokeWidth: 1.5, fill: "#fff" }, encoding: { y: measure("theirs"), stroke: category("shade", { scale: null }), tooltip } },
        ],
      },
    });
  });
};

sections.downloads = (body, data, choice) => {
  for (const [description, paths] of page.files[choice.place]) {
    const details = add(body, "details");
    add(details, "summary", `${description}: ${isolated(choice.region)}`);
    const list = add(details, "ul", undefined, "files");
    for (const path of paths) {
      Object.assign(add(add(list, "li"), "a", path), { dir: "ltr", href: `./${path.split("/").map(encodeURIComponent).join("/")}` });
    }
  }
  return [];
};
