// Words and numbers, as language.py writes them. Users' text reaches the page only as text nodes.
const page = JSON.parse(document.getElementById("page").textContent);
const { writing, ui, labels, columns, reasons } = page.words;
const NUMERALS = [...writing.digits];
const SIGNS = { ".": writing.decimal, ",": writing.thousands };

const digits = (text) => String(text).replace(/[\d.,]/g, (sign) => SIGNS[sign] ?? NUMERALS[sign]);
const filled = (template, values) => template.replace(/\{(\w+)\}/g, (_, name) => values[name]);
const label = (name) => (Object.hasOwn(labels, name) ? labels[name] : name);
const status = (text) => text.split(", ").map(label).join(writing.comma);
const distinct = (rows, key) => [...new Set(rows.map(key))];
const isKnown = (value) => value !== null && value !== undefined;

// Unicode's isolates keep a piece of text in its own direction, whatever stands around it.
const isRightToLeft = writing.direction === "rtl";
const isolated = (text) => `\u2068${text}\u2069`;
const leftToRight = (text) => (isRightToLeft ? `\u2066${text}\u2069` : text);
const inChart = (text) => (isRightToLeft ? `\u2067${text}\u2069` : text);

// As Precision.decimals_at in rounding.py. A column that declares no precision holds whole numbers.
function decimalsAt(value, precision) {
  if (precision === undefined) return 0;
  if (!precision.significant) return precision.digits;
  if (value === 0) return 0;
  const powerOfTen = Number(value.toExponential().split("e")[1]);
  return Math.min(Math.max(precision.digits - 1 - powerOfTen, 0), page.most_decimals);
}

// A figure that is not published is a dash. A minus stands to the left in every language.
function number(value, precision) {
  if (!isKnown(value)) return "–";
  const places = decimalsAt(value, precision);
  const size = digits(Math.abs(value).toLocaleString("en-US", { minimumFractionDigits: places, maximumFractionDigits: places }));
  return value < 0 ? leftToRight(`−${size}`) : size;
}

// `part` names the table that the row comes from, whose columns declare their decimals.
const printed = (part, row, name) => number(row[name], page.precisions[part][name]);
const percent = (share, places) => filled(writing.percent, { number: number(100 * share, { digits: places }) });
const range = (first, last) => (first === last ? digits(first) : filled(writing.range, { first: digits(first), last: digits(last) }));
const periodName = (row) => range(row.year - row.span + 1, row.year);
const intervalTitle = filled(ui.interval_of, { level: digits(page.level) });

function ageOf(row) {
  if (row.width === null) return filled(writing.and_over, { age: digits(row.age) });
  return range(row.age, row.age + row.width - 1);
}

function add(parent, tag, text, className) {
  const element = parent.appendChild(document.createElement(tag));
  if (text !== undefined) element.textContent = text;
  if (className) element.className = className;
  return element;
}

function addShape(parent, tag, attributes) {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

const lead = (parent, text) => add(parent, "p", text, "lead");
const aside = (parent, text) => add(parent, "p", text, "aside");
// A section names the view that it shows, as the choosers are not printed.
const viewLine = (parent, choice, ...more) => add(parent, "p", [isolated(choice.region), ...more].join(writing.separator), "view");
