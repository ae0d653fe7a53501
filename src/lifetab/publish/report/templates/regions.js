// The regions side by side: on a map, if there are boundaries, and in the order of their life expectancy.
const MAP_SHADES = ["#d6e6f4", "#aecde8", "#82b1d7", "#3f7bb0", "#1f5a8f", "#0f3559"];
const FIRST_DARK_SHADE = 3;
const NO_FIGURE = "#d3d3d3";
const MOST_NUMBERED = 60; // regions, beyond which their numbers would cover the map
const levelOf = new Map(page.regions.map((region, place) => [region, page.levels[place]]));

// The chosen region's level. For the total it is the highest that is on the map, or else the next one down.
function levelShown(chosen) {
  const level = levelOf.get(chosen);
  if (page.levels.filter((each) => each === level).length > 1) return level;
  const mapped = (page.map?.shapes ?? []).map((shape) => levelOf.get(shape.region)).filter((each) => each > level);
  return mapped.length ? Math.min(...mapped) : level + 1;
}

function drawMap(parent, rows, level, choice, title) {
  const shapes = page.map.shapes.filter((shape) => shape.region === null || levelOf.get(shape.region) === level);
  const rowOf = new Map(rows.map((row) => [row.region, row]));
  if (!shapes.some((shape) => rowOf.has(shape.region))) return;
  const { steps, name } = roundSteps(rows.map((row) => row.ex), MAP_SHADES.length, 0.01), classes = steps.length - 1;
  const shadeOfClass = (place) => Math.round((place * (MAP_SHADES.length - 1)) / Math.max(classes - 1, 1));
  const shadeOf = (row) => shadeOfClass(Math.min(steps.findLastIndex((step) => step <= row.ex), classes - 1));
  const key = steps.slice(1).map((step, place) => ({ name: `${name(steps[place])} ${ui.to} ${name(step)}`, colour: MAP_SHADES[shadeOfClass(place)], shape: "area" }));
  if (shapes.some((shape) => !rowOf.has(shape.region))) key.push({ name: ui.no_figure, colour: NO_FIGURE, shape: "area" });
  const isNumbered = rows.length <= MOST_NUMBERED;
  const figure = titledFigure(parent, title, isNumbered ? ui.map_numbers : ui.in_years, key);
  const map = addShape(figure, "svg", { class: "map", viewBox: `0 0 ${page.map.width} ${page.map.height}`, role: "img", "aria-label": filled(ui.map_of, { title }) });
  for (const { region, outline } of shapes) {
    const row = rowOf.get(region), path = addShape(map, "path", { d: outline, fill: row ? MAP_SHADES[shadeOf(row)] : NO_FIGURE });
    if (!row) continue;
    path.classList.add("region");
    addShape(path, "title", {}).textContent = `${isolated(region)}: ${printed("tables", row, "ex")}`;
    path.addEventListener("click", () => chooseRegion(region));
  }
  for (const { region, outline, label: [x, y] } of shapes.filter((shape) => rowOf.has(shape.region))) {
    const row = rowOf.get(region);
    if (region === choice.region) addShape(map, "path", { d: outline, class: "chosen" });
    if (isNumbered) addShape(map, "text", { x, y, fill: shadeOf(row) >= FIRST_DARK_SHADE ? "#fff" : INK }).textContent = digits(row.rank);
  }
}

// A short cut for a mouse. The keyboard has the chooser, and is spared a stop at every region.
function regionLink(cell, row, year) {
  const link = Object.assign(add(cell, "a", isolated(row.region)), { href: `?${new URLSearchParams({ region: row.region })}`, tabIndex: -1 });
  link.addEventListener("click", (event) => {
    event.preventDefault();
    chooseRegion(row.region);
  });
  const remarks = [...(row.year === year ? [] : [periodName(row)]), ...(row.status === "final" ? [] : [status(row.status)])];
  if (remarks.length) cell.append(` (${remarks.join(writing.comma)})`);
}

sections.regions = (body, data, choice) => {
  const level = levelShown(choice.region), atBirth = ofSex(page.latest, choice.sex).filter((row) => row.age === 0);
  const peers = atBirth.filter((row) => levelOf.get(row.region) === level);
  if (peers.length < 2) return null;
  // Regions whose tables end earlier are listed, but not ranked among those of the last year.
  const year = Math.max(...peers.map((row) => row.year)), current = peers.filter((row) => row.year === year);
  const ranked = current.map((row) => ({ ...row, rank: 1 + current.filter((other) => other.ex > row.ex).length }));
  const total = atBirth.filter((row) => level > 0 && page.wholes.includes(row.region) && levelOf.get(row.region) === 0);
  const rows = [...total, ...ranked.sort((one, other) => one.rank - other.rank), ...peers.filter((row) => row.year !== year)];
  add(body, "p", [label(choice.sex), periodName(current[0])].join(writing.separator), "view");
  if (page.map) drawMap(body, ranked, level, choice, ui.e0);
  const shown = [
    { title: columns.region, fill: (cell, row) => regionLink(cell, row, year) },
    numberColumn(columns.rank, (row) => (row.rank ? digits(row.rank) : "")),
    ...estimateColumns("tables", rows, ui.in_years, ["ex", "ex_lower", "ex_upper"]),
  ];
  table(body, ui.ranked, rows, shown, { rowClass: (row) => (row.region === choice.region ? "stressed" : "") });
  aside(body, ui.ranks_note);
  return [];
};
