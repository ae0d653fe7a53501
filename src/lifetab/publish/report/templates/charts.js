// Charts. Vega draws the marks and the axes. Titles and legends are the page's own text.
const COLOURS = { female: "#d0661f", male: "#17507f", both: "#2b7a6b" };
const INK = "#1b2631", SOFT = "#52606f", FAINT = "#8593a2";
const DASHED = [5, 4], DOTTED = [1.5, 3];
const CHART_CONFIG = {
  font: '"Noto Sans Arabic", sans-serif',
  aria: false, // A screen reader is given the table of a chart's figures, and not its thousands of marks.
  view: { stroke: null },
  axis: { labelColor: SOFT, titleColor: SOFT, titleFontWeight: 400, labelFontSize: 12, titleFontSize: 12, gridColor: "#e9edf2", domainColor: "#b8c2cd", tickColor: "#b8c2cd", labelOverlap: "greedy", labelSeparation: 6 },
  axisY: { domain: false, ticks: false, labelPadding: 6, tickCount: 5 },
  axisX: { grid: false, labelAngle: 0 },
  legend: { disable: true },
  locale: { number: { decimal: writing.decimal, thousands: writing.thousands, grouping: [3], currency: ["", ""], numerals: NUMERALS } },
};

// Each entry is {name, colour}, and a line unless it has a `shape`: area, dot or ring.
function legend(parent, entries) {
  const list = Object.assign(add(parent, "ul", undefined, "legend"), { ariaHidden: "true" });
  for (const { name, colour = SOFT, shape, dash = [], opacity = 1, width = 2 } of entries) {
    const item = add(list, "li"), swatch = addShape(item, "svg", { width: shape ? 14 : 22, height: 12 });
    if (shape === "area") addShape(swatch, "rect", { width: 14, height: 12, fill: colour, opacity });
    else if (shape) addShape(swatch, "circle", { cx: 7, cy: 6, r: 3.5, stroke: colour, "stroke-width": 1.5, fill: shape === "ring" ? "#fff" : colour });
    else addShape(swatch, "path", { d: "M0,6H22", stroke: colour, "stroke-width": width, "stroke-dasharray": dash.join(" "), opacity });
    item.append(name);
  }
}

function titledFigure(parent, title, unit, entries) {
  const figure = add(parent, "figure"), caption = add(figure, "figcaption");
  add(caption, "b", title);
  if (unit) add(caption, "span", unit);
  if (entries?.length) legend(figure, entries);
  return figure;
}

const views = new Map();

// Returns the function that draws it, which is called when the section is laid out and its width known.
// `shown` are the columns of the table of its figures. A row's `tip` is what pointing at it shows.
function chart(parent, { title, unit, key, rows, spec, shown, listed = rows, height = 220 }) {
  const figure = titledFigure(parent, title, unit, key);
  const holder = Object.assign(add(figure, "div", undefined, "chart"), { role: "img", ariaLabel: filled(ui.chart_of, { title }) });
  // As high as it will be, so that the page does not jump when it is drawn.
  holder.style.minHeight = `${height}px`;
  const details = add(figure, "details");
  add(add(details, "summary", ui.show_figures), "span", `: ${title}`, "unseen");
  details.addEventListener("toggle", () => table(details, title, listed, shown, { hideTitle: true }), { once: true });
  return async () => {
    const size = { width: holder.clientWidth, height, padding: 3, autosize: { type: "fit", contains: "padding" } };
    const whole = { data: { values: rows }, ...size, config: CHART_CONFIG, ...spec };
    views.set(holder, await vegaEmbed(holder, whole, { renderer: "svg", actions: false }));
    holder.style.minHeight = "";
    Object.assign(holder, { role: "img", ariaLabel: filled(ui.chart_of, { title }) });
    holder.removeAttribute("aria-roledescription");
    holder.querySelector("svg").ariaHidden = "true";
  };
}

function forgetRemovedCharts() {
  for (const [holder, view] of views) {
    if (!holder.isConnected) {
      view.finalize();
      views.delete(holder);
    }
  }
}

const figures = (parent) => add(parent, "div", undefined, "figures");
const measure = (field, more) => ({ field, type: "quantitative", title: null, scale: { zero: false }, ...more });
const category = (field, more) => ({ field, type: "nominal", title: null, sort: null, ...more });
const ages = measure("age", { title: inChart(columns.age), axis: { tickCount: 6 } });
const tooltip = { field: "tip" };
const only = (test) => [{ filter: test }];
// Between only two years Vega puts a tick at the half, which would be labelled as a whole year.
const yearAxis = { format: "d", tickMinStep: 1, tickCount: 6, labelExpr: "datum.value % 1 ? '' : datum.label" };
const years = (field = "year") => measure(field, { axis: yearAxis, scale: { zero: false, nice: false, padding: 6 } });
const bySex = category("sex", { scale: { domain: Object.keys(COLOURS), range: Object.values(COLOURS) } });
const sexKey = (sexes) => sexes.map((sex) => ({ name: label(sex), colour: COLOURS[sex] }));
const bandKey = (colour) => ({ name: intervalTitle, colour, shape: "area", opacity: 0.2 });
const band = (lower, upper, color) => ({ mark: { type: "area", opacity: 0.15, ...(color && { color }) }, encoding: { y: measure(lower), y2: { field: upper } } });
// A band needs two years, so a year that stands alone has its interval as an upright bar.
function bands(rows, lower, upper, color) {
  const upright = { ...band(lower, upper), mark: { type: "rule", strokeWidth: 8, opacity: 0.2, ...(color && { color }) }, transform: only("datum.alone") };
  const known = rows.filter((row) => isKnown(row[lower]));
  return [...(known.length ? [band(lower, upper, color)] : []), ...(known.some((row) => row.alone) ? [upright] : [])];
}

// Gives the rows of one series their `run` of consecutive years, so that no line crosses years that have no table.
function inRuns(rows, name = "") {
  const present = new Set(rows.map((row) => row.year));
  const startOf = (year) => (present.has(year - 1) ? startOf(year - 1) : year);
  return rows.map((row) => ({ ...row, run: `${name} ${startOf(row.year)}`, alone: !present.has(row.year - 1) && !present.has(row.year + 1) }));
}

// Rows have the text of `across` and `down`, and a residual: the logarithm of a ratio.
function heatMap(parent, part, { title, unit, rows, titles, limit, height }) {
  const colours = ["#2166ac", "#f7f7f7", "#b2182b"], shade = (place) => ({ colour: colours[place], shape: "area" });
  const edge = (value) => number(value, { digits: 2 });
  return chart(parent, {
    title, unit, height,
    key: [{ ...shade(0), name: filled(ui.lower_by, { limit: edge(-limit) }) }, { ...shade(2), name: filled(ui.higher_by, { limit: edge(limit) }) }],
    rows: rows.map((row) => ({ ...row, name: inChart(row.down), tip: printed(part, row, "residual") })),
    shown: [textColumn(titles[0], (row) => row.down), textColumn(titles[1], (row) => row.across), figureColumn(part, "residual")],
    spec: {
      mark: "rect",
      encoding: {
        x: category("across"),
        y: category("name", { axis: { labelFontSize: 11, labelSeparation: 0, labelLimit: 130 } }),
        color: measure("residual", { scale: { domain: [-limit, 0, limit], range: colours, interpolate: "lab", clamp: true } }),
        tooltip,
      },
    },
  });
}
