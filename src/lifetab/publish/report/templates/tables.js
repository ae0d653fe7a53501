// Tables. A column has a title, and either the text of a row's cell or a function that fills it.
const LONGEST_UNBROKEN = 24; // rows, as in an abridged life table. A longer table may run over printed pages.
const LONGEST_UNSCROLLED = 40; // A longer one scrolls under its header.

const textColumn = (title, text) => ({ title, text });
const numberColumn = (title, text) => ({ title, text, className: "number" });
const figureColumn = (part, name, title = columns[name] ?? name) => numberColumn(title, (row) => printed(part, row, name));
const yearColumn = textColumn(columns.year, (row) => periodName({ span: 1, ...row }));
const sexColumn = textColumn(columns.sex, (row) => label(row.sex));

// The first column heads the rows. `rowClass` may mark a row as stressed or modelled.
function table(parent, title, rows, shown, { rowClass, hideTitle } = {}) {
  const scroll = add(parent, "div", undefined, "scroll");
  scroll.classList.toggle("short", rows.length <= LONGEST_UNBROKEN);
  scroll.classList.toggle("long", rows.length > LONGEST_UNSCROLLED);
  Object.assign(scroll, { tabIndex: 0, role: "group", ariaLabel: title });
  const element = add(scroll, "table", undefined, shown.some((column) => column.ticks) ? "plotted" : "");
  add(element, "caption", title, hideTitle ? "unseen" : "");
  const header = add(add(element, "thead"), "tr"), body = add(element, "tbody");
  for (const column of shown) {
    const cell = Object.assign(add(header, "th", column.title, column.className), { scope: "col" });
    column.ticks?.(cell);
  }
  for (const row of rows) {
    const line = add(body, "tr", undefined, rowClass?.(row));
    shown.forEach((column, place) => {
      const cell = add(line, place ? "td" : "th", column.text?.(row), column.className);
      if (!place) cell.scope = "row";
      column.fill?.(cell, row);
    });
  }
}

function limitsOf(part, row, lower, upper) {
  if (!isKnown(row[lower]) || !isKnown(row[upper])) return "–";
  return `${printed(part, row, lower)} ${ui.to} ${printed(part, row, upper)}`;
}
const intervalColumn = (part, lower, upper) => numberColumn(intervalTitle, (row) => limitsOf(part, row, lower, upper));

// Round numbers that enclose the values, in at most `most` steps.
function roundSteps(values, most, finest = 0) {
  const low = Math.min(...values), high = Math.max(...values);
  const rough = Math.max((high - low) / most || Math.abs(high) / 10 || 1, finest);
  const power = 10 ** Math.floor(Math.log10(rough));
  const ends = (step) => [Math.floor(low / step + 1e-9), Math.ceil(high / step - 1e-9)];
  const step = [1, 2, 5, 10, 20].map((times) => times * power).find((each) => ends(each)[1] - ends(each)[0] <= most);
  const [first, last] = ends(step), places = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const steps = Array.from({ length: Math.max(last - first, 1) + 1 }, (_, place) => Number(((first + place) * step).toFixed(places)));
  return { steps, name: (value) => number(value, { digits: places }) };
}

// A column that draws what the others say. `marks` gives a row's {dot, whisker, bar}: a value, and two pairs.
function plotColumn(rows, marks, most = 4) {
  const values = rows.flatMap((row) => Object.values(marks(row)).flat()).filter(isKnown);
  const { steps: enclosing, name } = roundSteps(values.length ? values : [0], most + 1);
  // The scale ends at the values themselves, if that leaves two ticks to read it by.
  const inner = enclosing.filter((step) => step >= Math.min(...values) && step <= Math.max(...values));
  const steps = inner.length > 1 ? inner : enclosing, low = Math.min(steps[0], ...values), high = Math.max(steps.at(-1), ...values);
  const at = (value) => (100 * (value - low)) / (high - low);
  const place = (track, className, from, to = from, text = undefined) => {
    const { style } = add(track, "span", text, className);
    style.left = `${at(Math.min(from, to))}%`;
    if (to !== from) style.width = `${Math.abs(at(to) - at(from))}%`;
  };
  const trackIn = (cell) => Object.assign(add(cell, "div", undefined, "track"), { ariaHidden: "true" });
  return {
    className: "plot",
    ticks(cell) {
      add(cell, "span", ui.drawn, "unseen");
      const track = trackIn(cell), isEnd = (step) => step === steps[0] || step === steps.at(-1);
      for (const step of steps) place(track, isEnd(step) ? "tick" : "tick minor", step, step, name(step));
    },
    fill(cell, row) {
      const track = trackIn(cell), { dot, whisker, bar } = marks(row);
      for (const step of steps) place(track, "grid", step);
      if (bar?.every(isKnown)) place(track, bar[1] < bar[0] ? "bar falling" : "bar", ...bar);
      if (whisker?.every(isKnown)) place(track, "whisker", ...whisker);
      if (isKnown(dot)) place(track, "dot", dot);
    },
  };
}

// A figure, its interval, and the two drawn.
const estimateColumns = (part, rows, title, [name, lower, upper], most = 4) => [
  figureColumn(part, name, title),
  intervalColumn(part, lower, upper),
  plotColumn(rows, (row) => ({ dot: row[name], whisker: [row[lower], row[upper]] }), most),
];
