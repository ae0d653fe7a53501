// The data behind the tables, and how completely their deaths are registered.
// As a kind of table, `complete` means single years of age.
const methodLabel = (name) => label(name === "complete" ? "complete_register" : name);
const censusYears = (row) => (row.date_from ? range(row.date_from.slice(0, 4), row.date_to.slice(0, 4)) : "");

function pyramid(parent, listed) {
  const sexes = sexesIn(listed, "both"), widest = Math.max(...listed.map((row) => row.percent));
  const side = (row) => (row.sex === "male" && sexes.length > 1 ? -1 : 1);
  const rows = listed
    .filter((row) => isKnown(row.percent))
    .map((row) => ({ ...row, name: inChart(ageOf(row)), across: side(row) * row.percent, tip: `${ageOf(row)}: ${percent(row.percent / 100, 2)}` }));
  const downwards = distinct([...listed].sort((one, other) => other.age - one.age), (row) => inChart(ageOf(row)));
  return chart(parent, {
    title: `${ui.pyramid}${writing.comma}${digits(listed[0].year)}`, unit: ui.pyramid_unit, rows, listed, height: 320,
    // In the order in which they are drawn: men are on the left.
    key: sexKey(isRightToLeft ? sexes : [...sexes].reverse()).map((entry) => ({ ...entry, shape: "area" })),
    shown: [textColumn(columns.age, ageOf), sexColumn, figureColumn("pyramid", "percent")],
    spec: {
      mark: "bar",
      encoding: {
        y: category("name", { scale: { domain: downwards, paddingInner: 0.12 }, axis: { labelFontSize: 11, labelOverlap: false } }),
        x: measure("across", { stack: null, scale: { domain: [sexes.length > 1 ? -widest : 0, widest], nice: true }, axis: { grid: true, tickCount: 6, labelExpr: "format(abs(datum.value), '~g')" } }),
        color: bySex, tooltip,
      },
    },
  });
}

// The sums of each year, over the sexes that are chosen.
function yearlyDeaths(data, sex) {
  const rows = (data.registered ?? []).filter((row) => sex === "both" || row.sex === sex);
  return distinct(rows, (row) => row.year).sort((one, other) => one - other).map((year) => {
    const sum = (name) => rows.filter((row) => row.year === year).reduce((total, row) => total + row[name], 0);
    return { year, registered: sum("registered"), corrected: sum("corrected"), withheld: sum("withheld") };
  });
}

// Our own judgement of how much too short a bar may be, as a share of it.
const TRIFLING_SHARE = 0.01;

// Judged by the number of blanks and the most that one can hide, both of which are public.
function isNearlyWhole({ registered, withheld }) {
  return !withheld || (isKnown(page.largest_withheld) && withheld * page.largest_withheld <= TRIFLING_SHARE * registered);
}

function registeredDeaths(parent, listed, sex) {
  const color = COLOURS[sex], added = "#b9c3cd", span = [listed[0].year - 0.5, listed.at(-1).year + 0.5];
  const x = measure("from", { axis: yearAxis, scale: { domain: span, nice: false, zero: false } });
  const bars = (field, shade) => ({ mark: { type: "rect", color: shade }, encoding: { y: measure(field, { scale: { zero: true } }), y2: { datum: 0 } } });
  // A year with withheld counts is too short, and a reader must not take that for a fall in deaths.
  const isShort = listed.some((row) => row.withheld);
  const rings = { mark: { type: "point", color: INK, size: 26, strokeWidth: 1.5, opacity: 1, yOffset: -7 }, transform: only("datum.withheld"), encoding: { x: { ...x, field: "year" }, y: measure("corrected", { scale: { zero: true } }) } };
  return chart(parent, {
    title: `${ui.registered_and_corrected}: ${label(sex)}`, unit: ui.deaths_a_year, listed, height: 320,
    key: [
      { name: columns.registered, colour: color, shape: "area" },
      ...(listed.some((row) => row.corrected > row.registered) ? [{ name: ui.added, colour: added, shape: "area" }] : []),
      ...(isShort ? [{ name: ui.some_withheld, colour: INK, shape: "ring" }] : []),
    ],
    rows: listed.map((row) => ({ ...row, from: row.year - 0.4, to: row.year + 0.4, tip: `${digits(row.year)}: ${number(row.registered)} / ${number(row.corrected)}` })),
    shown: [yearColumn, figureColumn("registered", "registered"), figureColumn("registered", "corrected"), ...(isShort ? [figureColumn("registered", "withheld")] : [])],
    spec: { layer: [{ encoding: { x, x2: { field: "to" }, tooltip }, layer: [bars("corrected", added), bars("registered", color)] }, ...(isShort ? [rings] : [])] },
  });
}

sections.data = (body, data, choice) => {
  const people = data.pyramid ?? [], deaths = yearlyDeaths(data, choice.sex), charts = [];
  if (!people.length && !deaths.length) return null;
  viewLine(body, choice);
  const grid = figures(body);
  const blank = distinct(people.filter((row) => !isKnown(row.percent)), ageOf), isDrawn = people.some((row) => isKnown(row.percent));
  if (isDrawn) charts.push(pyramid(grid, people));
  if (!isDrawn) aside(body, ui.no_pyramid);
  else if (blank.length) aside(body, filled(ui.pyramid_gaps, { ages: blank.join(writing.comma) }));
  const whole = deaths.filter(isNearlyWhole), short = deaths.filter((row) => !isNearlyWhole(row));
  if (short.length && !whole.length) aside(body, ui.no_deaths);
  if (whole.length) {
    charts.push(registeredDeaths(grid, whole, choice.sex));
    if (short.length) aside(body, filled(ui.deaths_gaps, { years: short.map((row) => digits(row.year)).join(writing.comma) }));
    const withheld = whole.reduce((total, row) => total + row.withheld, 0);
    aside(body, `${ui.corrected_note} ${withheld ? filled(ui.withheld_note, { count: number(withheld) }) : ""}`);
  }
  return charts;
};

// The share that the tables take as registered in each year, with what the censuses say of it.
function completenessInTime(parent, yearly, estimates, sex, isSum) {
  const color = COLOURS[sex], y = measure("completeness", { axis: { format: "~g" } });
  const dated = estimates
    .filter((row) => isKnown(row.time_from))
    .map((row) => ({ ...row, tip: `${methodLabel(row.method)}: ${printed("completeness", row, "completeness")}` }));
  const pairs = dated.filter((row) => row.time_to > row.time_from), singles = dated.filter((row) => row.time_to === row.time_from);
  const hasChildren = yearly.some((row) => row.children !== row.adults), hasBand = yearly.some((row) => row.lower < row.upper);
  const own = [
    ...(hasBand ? bands(inRuns(yearly), "lower", "upper", color) : []),
    { mark: { type: "line", color, point: { color, size: 20 } }, encoding: { y } },
    ...(hasChildren ? [{ mark: { type: "line", color, strokeDash: DOTTED, point: yearly.length === 1 && { color, filled: false } }, encoding: { y: measure("children") } }] : []),
  ];
  const share = (name) => figureColumn("completeness_by_year", name);
  const details = [intervalColumn("completeness_by_year", "lower", "upper"), share("adults"), share("children")];
  return chart(parent, {
    title: `${ui.through_time}: ${label(sex)}`, unit: ui.share_registered, rows: inRuns(yearly),
    shown: [yearColumn, share("completeness"), ...(isSum ? [] : details)],
    key: [
      { name: isSum ? ui.of_regions : ui.used, colour: color },
      ...(hasBand ? [bandKey(color)] : []),
      ...(hasChildren ? [{ name: columns.children, colour: color, dash: DOTTED }] : []),
      ...(pairs.length ? [{ name: ui.two_censuses, colour: FAINT }] : []),
      ...(singles.length ? [{ name: ui.one_census, colour: FAINT, shape: "ring" }] : []),
    ],
    spec: {
      layer: [
        { data: { values: [{ completeness: 1 }] }, mark: { type: "rule", color: "#b8c2cd" }, encoding: { y } },
        ...(pairs.length ? [{ data: { values: pairs }, mark: { type: "rule", color: FAINT, strokeWidth: 2 }, encoding: { x: years("time_from"), x2: { field: "time_to" }, y, tooltip } }] : []),
        ...(singles.length ? [{ data: { values: singles }, mark: { type: "point", color: FAINT, opacity: 1 }, encoding: { x: years("time_from"), y, tooltip } }] : []),
        { encoding: { x: years(), detail: category("run") }, layer: own },
      ],
    },
  });
}

function growthBalance(parent, points, sex) {
  const rows = points.filter((row) => row.date_to === points.at(-1).date_to), color = COLOURS[sex];
  return chart(parent, {
    title: `${ui.balance}${writing.comma}${censusYears(rows[0])}: ${label(sex)}`, unit: ui.balance_y,
    key: [{ name: ui.ages_fitted, colour: color, shape: "dot" }, { name: ui.ages_left, colour: color, shape: "ring" }, { name: ui.fitted_line, colour: FAINT }],
    rows: rows.map((row) => ({ ...row, tip: ageOf({ ...row, width: null }) })),
    shown: [textColumn(columns.age, (row) => row.tip), figureColumn("points", "x", ui.balance_x), figureColumn("points", "y", ui.balance_y)],
    spec: {
      encoding: { x: measure("x", { title: inChart(ui.balance_x), axis: { tickCount: 5 } }) },
      layer: [
        { mark: { type: "line", color: FAINT }, encoding: { y: measure("fitted") } },
        { mark: { type: "point", color, opacity: 1 }, encoding: { y: measure("y"), fill: category("used", { scale: { domain: [true, false], range: [color, "#fff"] } }), tooltip } },
      ],
    },
  });
}

// Nothing is applied to a sum. Its completeness is what its regions' corrections come to.
function completenessOfSum(data, sex) {
  const rows = yearlyDeaths({ registered: ofSex(data.registered, sex) }, sex).filter((row) => row.corrected > 0);
  const sum = (name) => rows.reduce((total, row) => total + row[name], 0);
  return {
    yearly: rows.map((row) => ({ year: row.year, completeness: row.registered / row.corrected })),
    overall: rows.length ? [{ name: ui.of_regions, completeness: sum("registered") / sum("corrected"), applied: true }] : [],
  };
}

sections.completeness = (body, data, choice) => {
  const isSum = page.wholes.includes(choice.region) && !data.completeness?.some((row) => row.applied);
  const sexes = sexesIn(isSum ? data.registered : data.completeness, choice.sex);
  if (!sexes.length) return null;
  viewLine(body, choice);
  lead(body, isSum ? ui.by_region : ui.completeness_note);
  if (isSum && !sexes.every((sex) => yearlyDeaths(data, sex).every(isNearlyWhole))) aside(body, ui.rough_weights);
  const grid = figures(body);
  const charts = sexes.map((sex) => {
    const estimates = ofSex(data.completeness, sex), ofSum = isSum && completenessOfSum(data, sex);
    const yearly = isSum ? ofSum.yearly : ofSex(data.completeness_by_year, sex);
    const named = estimates.map((row) => ({ ...row, name: `${methodLabel(row.method)} ${censusYears(row)}`.trim() + (row.applied ? ` (${ui.applied})` : "") }));
    const rows = [...(isSum ? ofSum.overall : []), ...named.filter((row) => row.applied), ...named.filter((row) => !row.applied)];
    const shown = [textColumn(columns.method, (row) => row.name), ...estimateColumns("completeness", rows, columns.estimate, ["completeness", "lower", "upper"])];
    table(body, `${isSum ? ui.estimates_of_sum : ui.estimates}: ${label(sex)}`, rows, shown, { rowClass: (row) => (row.applied ? "stressed" : "") });
    if (!isSum) aside(body, howItIsKnown(yearly, estimates));
    return completenessInTime(grid, yearly, estimates, sex, isSum);
  });
  const balances = figures(body), withPoints = sexes.filter((sex) => ofSex(data.points, sex).length);
  return [...charts, ...withPoints.map((sex) => growthBalance(balances, ofSex(data.points, sex), sex))];
};

// The reason for the estimate that was used, and the years under each basis.
function howItIsKnown(yearly, estimates) {
  const runs = inRuns(yearly).reduce((found, row) => {
    const last = found.at(-1), goesOn = last?.basis === row.basis && last.run === row.run;
    return goesOn ? [...found.slice(0, -1), { ...last, to: row.year }] : [...found, { ...row, to: row.year }];
  }, []);
  const yearsOf = (basis) => runs.filter((run) => run.basis === basis).map((run) => range(run.year, run.to)).join(writing.comma);
  const sentences = distinct(runs, (run) => run.basis).map((basis) => `${yearsOf(basis)}: ${reasons[basis]}`);
  const given = distinct(estimates.filter((row) => row.applied && row.reason), (row) => row.reason);
  return [...given.map((reason) => `${reason[0].toUpperCase()}${reason.slice(1)}.`), ...sentences].join(" ");
}
