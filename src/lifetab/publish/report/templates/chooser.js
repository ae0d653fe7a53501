// Opens the chosen region's figures, and draws the sections for it.
const blocks = document.querySelectorAll("script.block");
const select = (name) => document.getElementById(name);

async function open(place) {
  const bytes = Uint8Array.from(atob(blocks[place].textContent), (letter) => letter.charCodeAt(0));
  const parts = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  const rowsOf = (part) => Object.values(part)[0].map((_, row) => Object.fromEntries(Object.keys(part).map((name) => [name, part[name][row]])));
  return Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, rowsOf(part)]));
}

// Keeps the present choice if the new options have it.
function offer(name, options, otherwise) {
  const element = select(name), kept = element.value;
  element.replaceChildren(...options.map(([value, text]) => new Option(text, value)));
  element.value = options.some(([value]) => value === kept) ? kept : otherwise;
}

function choose(data) {
  const sexes = distinct(data.tables, (row) => row.sex);
  offer("sex", sexes.map((sex) => [sex, label(sex)]), sexes.includes("both") ? "both" : sexes[0]);
  const firsts = ofSex(data.tables, select("sex").value).filter((row) => row.age === 0 && row.kind === "abridged");
  const name = (row) => digits(row.span > 1 ? `${row.year - row.span + 1}–${row.year}` : row.year) + (row.status === "final" ? "" : ` (${status(row.status)})`);
  const observed = firsts.filter((row) => row.status !== "forecast" && row.span === firsts[0].span);
  offer("year", firsts.map((row) => [periodOf(row), name(row)]), periodOf(observed.at(-1)));
  const period = select("year");
  return { region: page.regions[select("region").value], sex: select("sex").value, kind: select("kind").value, period: period.value, year: parseInt(period.value), periodName: period.selectedOptions[0].text };
}

async function show() {
  const data = blocks.length ? await open(select("region").value) : null, choice = data && choose(data), charts = [];
  for (const [id, fill] of Object.entries(sections)) {
    const section = document.getElementById(id);
    if (!section || (!data && !["lists", "revision"].includes(id))) continue;
    const body = section.querySelector(".body");
    // Held at its height while redrawn, so that the page does not jump.
    body.style.minHeight = `${body.offsetHeight}px`;
    body.replaceChildren();
    const drawn = fill(body, data, choice);
    section.hidden = drawn === null;
    charts.push(...(drawn ?? []));
  }
  forgetRemovedCharts();
  for (const draw of charts) await draw();
  for (const body of document.querySelectorAll(".body")) body.style.minHeight = "";
}

let queue = Promise.resolve(), waiting = 0;
function redraw() {
  waiting += 1;
  document.body.ariaBusy = "true";
  queue = queue.then(show).catch(console.error).then(() => { document.body.ariaBusy = String(--waiting > 0); });
}

if (blocks.length) {
  offer("region", page.regions.map((region, place) => [String(place), region]), "0");
  offer("kind", ["abridged", "complete"].map((kind) => [kind, label(kind)]), "abridged");
  select("chooser").addEventListener("change", redraw);
}
addEventListener("beforeprint", () => document.querySelectorAll("#warnings details").forEach((each) => { each.open = true; }));
redraw();
