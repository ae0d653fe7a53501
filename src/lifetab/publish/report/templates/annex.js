// The rest of the technical annex.
sections.bridge = (body, data, choice) => {
  const rows = ofSex(data.bridge, choice.sex).map((row, place, all) => ({ ...row, from: all[place - 1]?.e0 }));
  if (!rows.length) return null;
  viewLine(body, choice, label(choice.sex), periodName(rows[0]));
  const steps = plotColumn(rows, (row) => ({ bar: [row.from, row.e0], dot: row.e0 }));
  table(body, ui.bridge_note, rows, [textColumn(columns.step, (row) => label(row.step)), figureColumn("bridge", "e0_change"), figureColumn("bridge", "e0"), steps], {
    rowClass: (row) => (row === rows.at(-1) ? "stressed" : ""),
  });
  return [];
};

sections.quality = (body, data, choice) => {
  const sexes = sexesIn(data.age_quality, choice.sex), names = ["whipple", "myers", "bachi", "un_index"];
  const rows = (data.age_quality ?? []).filter((row) => sexes.includes(row.sex));
  if (!rows.length) return null;
  viewLine(body, choice);
  // A census in five-year groups has no index of heaping.
  const known = names.filter((name) => rows.some((row) => isKnown(row[name])));
  const census = textColumn(columns.date, (row) => digits(row.date.slice(0, 4)));
  table(body, ui.quality, rows, [census, sexColumn, ...known.map((name) => figureColumn("age_quality", name))], { hideTitle: true });
  if (known.includes("whipple")) aside(body, ui.quality_note);
  return [];
};

// A list against itself stands for its duplicates.
function linkErrors(body, rows) {
  const name = (row) => (row.first === row.second ? filled(ui.duplicates_in, { list: isolated(row.first) }) : [row.first, row.second].map(isolated).join(writing.comma));
  const part = "capture_link_errors";
  for (const [kind, title] of [["missed", ui.missed_links], ["false", ui.false_links]]) {
    table(body, title, rows, [
      textColumn(columns.lists, name), figureColumn(part, kind, columns.share),
      numberColumn(columns.limits, (row) => limitsOf(part, row, `${kind}_lower`, `${kind}_upper`)),
      textColumn(columns.measured_by, (row) => label(`by_${row[`${kind}_by`]}`)),
    ]);
  }
  aside(body, ui.link_errors_note);
}

// death_lists.py chooses the estimates, and the sentence on their use. There may be no total.
sections.lists = (body) => {
  const { overlaps, estimates, use, link_errors: errors } = page.capture, lists = page.capture.lists.filter((row) => row.stratum === "all");
  if (!use) return null;
  lead(body, page.capture.is_total_withheld ? `${ui.lists_total_withheld} ${ui[use]}` : ui[use]);
  const list = textColumn(columns.list, (row) => `${digits(row.number)}. ${isolated(row.list)}`);
  if (lists.length) table(body, ui.each_list, lists, [list, figureColumn("capture_lists", "size"), figureColumn("capture_lists", "completeness")]);
  const on = textColumn(columns.on_lists, (row) => digits([...row.history].flatMap((bit, place) => (bit === "1" ? [place + 1] : [])).join(" + ")));
  const counts = [...overlaps].sort((one, other) => other.count - one.count);
  if (counts.length) table(body, ui.overlaps, counts, [on, numberColumn(columns.size, (row) => number(row.count)), plotColumn(counts, (row) => ({ bar: [0, row.count] }), 3)]);
  const name = (row) => `${label(row.method === "coverage" ? "sample_coverage" : row.method)} ${leftToRight(row.model.replace(/\d/g, digits))}${row.chosen ? ` (${ui.chosen})` : ""}`;
  // A wild estimate would leave no room for the others. People are counted in whole numbers.
  const rows = estimates.filter((row) => row.chosen || (row.method !== "petersen" && row.total < 3 * estimates[0].total));
  const limits = numberColumn(intervalTitle, (row) => (isKnown(row.lower) && isKnown(row.upper) ? `${number(row.lower)} ${ui.to} ${number(row.upper)}` : "–"));
  const drawn = plotColumn(rows, (row) => ({ dot: row.total, whisker: [row.lower, row.upper] }), 3);
  const shown = [textColumn(columns.method, name), numberColumn(columns.total, (row) => number(row.total)), limits, drawn];
  if (rows.length) table(body, ui.totals, rows, shown, { rowClass: (row) => (row.chosen ? "stressed" : "") });
  if (lists.length && !overlaps.length) aside(body, ui.lists_dash_note);
  if (errors.length) linkErrors(body, errors);
  return [];
};

sections.conformity = (body, data, choice) => {
  const thatYear = (rows, sex) => ofSex(rows, sex).filter((row) => row.year === choice.year);
  const sexes = sexesIn(data.conformity_residuals, choice.sex).filter((sex) => thatYear(data.conformity_residuals, sex).length);
  if (!sexes.length || choice.isForecast) return null;
  viewLine(body, choice, digits(choice.year));
  lead(body, ui.conformity_note);
  const grid = figures(body);
  const best = sexes.flatMap((sex) => distinct(thatYear(data.conformity, sex), (row) => row.age_from).map((from) => {
    const rows = thatYear(data.conformity, sex).filter((row) => row.age_from === from);
    return { ...rows[0], families: rows.map((row) => label(row.family)).join(writing.comma) };
  }));
  const families = textColumn(columns.families, (row) => row.families);
  if (best.length) table(body, ui.best_fits, best, [sexColumn, textColumn(columns.kind, (row) => range(row.age_from, row.age_to)), families]);
  return sexes.map((sex) => heatMap(grid, "conformity_residuals", {
    title: label(sex), titles: [columns.model, columns.age], limit: 1, height: 240,
    rows: thatYear(data.conformity_residuals, sex).map((row) => ({ ...row, across: digits(row.age), down: label(row.system) })),
  }));
};

sections.models = (body, data, choice) => {
  const sexes = sexesIn(data.model_scores, choice.sex), scores = ["rank", "rank_sum", "rmse", "mape", "rmse_log_mx", "mae_e0"];
  if (!sexes.length) return null;
  viewLine(body, choice);
  lead(body, ui.models_note);
  return sexes.flatMap((sex) => {
    const model = textColumn(columns.model, (row) => label(row.model));
    table(body, `${ui.scores}: ${label(sex)}`, ofSex(data.model_scores, sex), [model, ...scores.map((name) => figureColumn("model_scores", name))]);
    const out = distinct(ofSex(data.model_fits, sex).filter((row) => row.status !== "ok"), (row) => label(row.model));
    if (out.length) aside(body, `${ui.disqualified}: ${out.join(writing.separator)}`);
    const grid = figures(body), residuals = ofSex(data.model_residuals, sex);
    return distinct(residuals, (row) => row.model).map((name) => heatMap(grid, "model_residuals", {
      title: `${label(name)}: ${label(sex)}`, unit: ui.by_age_and_year, titles: [columns.age, columns.year], limit: 0.25, height: 190,
      rows: residuals
        .filter((row) => row.model === name)
        .sort((one, other) => other.age - one.age || one.year - other.year)
        .map((row) => ({ ...row, across: digits(row.year), down: digits(row.age) })),
    }));
  });
};

sections.comparisons = (body, data, choice) => {
  const sexes = sexesIn(data.comparisons, choice.sex), chosen = (rows) => (rows ?? []).filter((row) => sexes.includes(row.sex));
  if (!sexes.length) return null;
  viewLine(body, choice);
  const grid = figures(body), all = chosen(data.comparisons), age = numberColumn(columns.age, (row) => digits(row.age));
  const values = ["annuity", "annuity_table", "assurance", "assurance_table"].map((name) => figureColumn("present_values", name));
  const present = chosen(data.present_values);
  if (present.length) table(body, ui.present_values, present, [textColumn(columns.table, (row) => isolated(row.table)), sexColumn, age, ...values]);
  return distinct(all, (row) => row.table).map((name) => chart(grid, {
    title: `${isolated(name)}${writing.comma}${digits(all[0].year)}`, unit: ui.ratio, key: sexKey(sexes),
    rows: all.filter((row) => row.table === name && row.ratio > 0),
    shown: [age, sexColumn, figureColumn("comparisons", "ratio", ui.ratio)],
    spec: {
      layer: [
        { mark: { type: "rule", color: FAINT }, encoding: { y: { datum: 1 } } },
        { mark: "line", encoding: { x: ages, y: measure("ratio", { scale: { type: "log", base: 2 }, axis: { format: "~g" } }), color: bySex } },
      ],
    },
  }));
};

sections.revision = (body) => {
  const [first] = page.revision_by_age, same = (row) => ["region", "sex", "year", "span"].every((key) => row[key] === first[key]);
  if (!first) return [];
  const group = (row) => (row.age.endsWith("+") ? ageOf({ age: parseInt(row.age), width: null }) : range(row.age.split("-")[0], row.age.split("-").at(-1)));
  return [chart(body, {
    title: ui.by_age, unit: [isolated(first.region), label(first.sex), periodName(first)].join(writing.separator), height: 190,
    rows: page.revision_by_age.filter(same).map((row) => ({ ...row, name: digits(parseInt(row.age)), tip: `${group(row)}: ${printed("revision", row, "contribution")}` })),
    shown: [textColumn(columns.age, group), figureColumn("revision", "contribution", ui.in_years)],
    spec: { mark: { type: "bar", color: COLOURS.male }, encoding: { x: category("name", { title: inChart(columns.age) }), y: measure("contribution", { scale: { zero: true } }), tooltip } },
  })];
};
