// Opens the chosen region's figures, draws the sections for it, and keeps the view in the address.
const blocks = document.querySelectorAll("script.block");
const select = (name) => document.getElementById(name);
const CHOOSERS = ["region", "sex", "year", "kind"];
const WITHOUT_REGION = ["lists", "revision"];

async function figuresOf(place) {
  const bytes = Uint8Array.from(atob(blocks[place].textContent), (letter) => letter.charCodeAt(0));
  const parts = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  const rowsOf = (part) => Object.values(part)[0].map((_, row) => Object.fromEntries(Object.keys(part).map((name) => [name, part[name][row]])));
  return Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, rowsOf(part)]));
}

// The view that the address asks for, until it is first shown. A bookmark may outlive its region or year.
let asked = new URLSearchParams(location.search);

// Keeps the present choice if the new options have it.
function offer(name, options, otherwise) {
  const element = select(name), typed = asked?.get(name) ?? element.value;
  const has = (wanted) => options.some(([value]) => value === wanted);
  // A year that is typed may have only a forecast.
  const wanted = name === "year" && asked && !has(typed) ? `${typed}-forecast` : typed, isOffered = has(wanted);
  if (asked?.has(name) && !isOffered) select("lost").hidden = false;
  // The list is left alone if it is the same, as the reader may have it open.
  if (String([...element.options].map((option) => [option.value, option.text])) !== String(options)) {
    element.replaceChildren(...options.map(([value, text]) => new Option(text, value)));
  }
  element.value = isOffered ? wanted : otherwise;
}

function choose(data, place) {
  const sexes = Object.keys(COLOURS).filter((sex) => data.tables.some((row) => row.sex === sex));
  offer("sex", sexes.map((sex) => [sex, label(sex)]), sexes.includes("both") ? "both" : sexes[0]);
  const firsts = ofSex(data.tables, select("sex").value).filter((row) => row.age === 0 && row.kind === "abridged");
  const name = (row) => periodName(row) + (row.status === "final" ? "" : ` (${status(row.status)})`);
  const observed = firsts.filter((row) => !isForecast(row) && row.span === firsts[0].span);
  offer("year", firsts.map((row) => [periodOf(row), name(row)]), periodOf(observed.at(-1)));
  const first = firsts.find((row) => periodOf(row) === select("year").value);
  const view = { region: page.regions[place], sex: select("sex").value, kind: select("kind").value, period: periodOf(first) };
  return { ...view, place, year: first.year, periodName: name(first), isForecast: isForecast(first) };
}

function keepInAddress() {
  const view = new URLSearchParams(CHOOSERS.map((name) => [name, select(name).value]));
  try {
    history.replaceState(null, "", `?${view}${location.hash}`);
  } catch {
    select("bookmark").hidden = true; // Some viewers, such as a mail program's, have no address to change.
  }
}

function layOut(data, choice) {
  const charts = [];
  for (const [id, fill] of Object.entries(sections)) {
    const section = select(id);
    if (!section || (!data && !WITHOUT_REGION.includes(id))) continue;
    const body = section.querySelector(".body");
    body.replaceChildren();
    const drawn = fill(body, data, choice);
    section.hidden = document.querySelector(`#contents a[href="#${id}"]`).parentElement.hidden = drawn === null;
    charts.push(...(drawn ?? []));
  }
  return charts;
}

// The notice of a stale bookmark goes to the section that the address names, or it would be far above the screen.
function goToBookmark() {
  const target = select(location.hash.slice(1)), notice = select("lost");
  if (notice && !notice.hidden && target?.matches(".parts > section:not([hidden])")) target.querySelector("h3").after(notice);
  target?.scrollIntoView();
}

let queue = Promise.resolve(), waiting = 0;

async function show(isChosen) {
  const place = blocks.length ? select("region").selectedIndex : null;
  const data = place === null ? null : await figuresOf(place), choice = data && choose(data, place), isFirst = asked !== null;
  asked = null;
  if (isChosen) {
    keepInAddress();
    select("lost").hidden = true;
    select("showing").textContent = filled(ui.showing, { view: [choice.region, label(choice.sex), choice.periodName].join(writing.comma) });
  }
  // The section that the reader is at stays where it is, though those above it change in length.
  const anchor = [...document.querySelectorAll(".parts > section")].find((section) => section.getBoundingClientRect().bottom > innerHeight / 3);
  const before = anchor?.getBoundingClientRect().top, charts = layOut(data, choice);
  if (isFirst && location.hash) goToBookmark();
  if (!isFirst && anchor && !anchor.hidden && before < 0) scrollBy(0, anchor.getBoundingClientRect().top - before);
  forgetRemovedCharts();
  for (const draw of charts) {
    if (waiting > 1) return; // Another view has been chosen meanwhile.
    await draw();
    await new Promise((resume) => setTimeout(resume)); // Lets the page be painted, and answer the reader.
  }
}

function redraw(isChosen) {
  waiting += 1;
  document.body.ariaBusy = "true";
  queue = queue.then(() => show(isChosen)).catch(console.error).then(() => { document.body.ariaBusy = String(--waiting > 0); });
}

function chooseRegion(region) {
  select("region").value = region;
  redraw(true);
}

if (blocks.length) {
  offer("region", page.regions.map((region) => [region, region]), page.regions[0]);
  offer("kind", ["abridged", "complete"].map((kind) => [kind, label(kind)]), "abridged");
  select("chooser").addEventListener("change", () => redraw(true));
}

// Charts are drawn for their width, so they are drawn again when a phone is turned.
let drawnWidth = document.querySelector(".parts").clientWidth, resizing;
function redrawIfResized() {
  const width = document.querySelector(".parts").clientWidth;
  if (matchMedia("print").matches || Math.abs(width - drawnWidth) < 40) return;
  drawnWidth = width;
  redraw(false);
}
addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = setTimeout(redrawIfResized, 250);
});

// The warnings are printed in full, and closed again afterwards.
addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll("#warnings details:not([open])");
  for (const each of closed) each.open = true;
  addEventListener("afterprint", () => closed.forEach((each) => { each.open = false; }), { once: true });
});

// Vega measures its labels, so the font must be there first.
queue = document.fonts.load(`12px ${CHART_CONFIG.font}`).catch(console.error);
redraw(false);
