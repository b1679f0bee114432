// The page's state, and what changes it. Pointing only previews and marks; `choose` alone chooses.
const [front, map, slider] = ["front", "map", "slider"].map(element);
const view = new View(map, () => { background.follow(); redraw(); });
const background = new Background(element("background"), view, () => { element("tile-fault").hidden = false; });
const on = (id, type, listener) => element(id)?.addEventListener(type, listener);
const LONG_STEPS = 50; // from one end of the front to the other
let choice, ring, pinned; // what the address keeps, and its two rings
let previewed = null, marked = null, discs = [], isDue = false;
let onScreen; // while printing, what to go back to

const compared = () => (pinned?.row === ring.row ? null : pinned);
const colouring = () => (compared() && choice.isByChange ? byChange(ring, pinned, choice.reach) : byWalk(ring, choice.reach));

function choose(changes) {
  choice = { ...choice, ...changes };
  show();
  writeAddress(choice);
}

// Another row has other routes, and no longer answers the limit in its field.
function chooseRow(row) {
  element("limit").value = "";
  element("limit-fault").hidden = true;
  if (row !== choice.row) choose({ row, route: null });
}

function step(count) {
  const from = choice.row === LOOP_ROW ? rowWithin(points[LOOP_ROW][0]) + (count < 0 ? 1 : 0) : choice.row;
  chooseRow(Math.max(0, Math.min(data.shown - 1, from + count)));
}

function chooseWithin(limit) {
  const row = rowWithin(limit), fault = element("limit-fault");
  fault.hidden = row >= 0 || Number.isNaN(limit);
  fault.textContent = `No ${data.kind} is that short. The shortest is ${lengthText(points[0][0])}.`;
  if (row >= 0) choose({ row, route: null });
}

function show() {
  const { row, pin, reach, isByChange } = choice;
  if (row !== ring?.row) ring = ringAt(row);
  if (pin !== pinned?.row) pinned = pin === null ? null : ringAt(pin);
  if (!ring.routes[choice.route - 1]) choice.route = null;
  showFigures(ring, pinned, reach);
  showChange(ring, compared());
  showLegend(colouring(), compared());
  if (data.isFleet) showRoutes(ring, choice.route);
  if (element("stop-list").open) showStops(ring, choice.route);
  slider.value = row === LOOP_ROW ? rowWithin(points[row][0]) : row;
  slider.setAttribute("aria-valuetext", `${ringName(row)}, ${lengthText(points[row][0])}`);
  element("by-change").checked = isByChange;
  element("pin").textContent = pin === row ? "Unpin" : `Pin this ${data.kind}`;
  element("other-files").hidden = row === LOOP_ROW;
  element("command").textContent = `ringstar pick FOLDER --max-ring ${points[row][0]} --out chosen`;
  redraw();
}

function followAddress() {
  choice = readAddress();
  element("reach").value = choice.reach;
  element("limit").value = "";
  show();
}

// However many events arrive, the canvases are drawn once a frame.
function redraw() {
  if (isDue || !view.width) return;
  isDue = true;
  requestAnimationFrame(() => { isDue = false; draw(); });
}

function draw() {
  const route = ring.routes[choice.route - 1];
  drawFront(front, ring.row, pinned?.row, previewed);
  drawPlaces(element("places"), view, ring, colouring(), route);
  discs = drawRing(map, view, ring, compared(), route);
  drawMark(map, view, ring, compared(), discs, marked);
  document.body.dataset.drawn = ring.row;
}

function preview(row) {
  previewed = row;
  drawFront(front, ring.row, pinned?.row, previewed);
}

function mark(target) {
  if (JSON.stringify(target) === JSON.stringify(marked)) return;
  marked = target;
  redraw();
}

function goTo(target) {
  const pixel = pixelOf(view, target);
  if (pixel) view.reveal(pixel);
  element("map-pane").scrollIntoView({ block: "nearest" });
  mark(target);
}

function find(text) {
  if (!text.trim()) return mark(null);
  const isLeftOut = data.leftOut.includes(text.trim()), fault = isLeftOut ? `${text} is left out, with no stop in reach` : `Nothing here is called “${text}”`;
  goTo((isLeftOut ? null : targetsNamed(text)[0]) ?? { fault });
}

function rowTarget({ target }) {
  const site = target.closest("tr").dataset.site;
  return site ? { site: Number(site) } : null;
}

function useTiles(wanted) {
  const address = element("tile-address").value, isRefused = location.protocol === "file:" && address.includes("openstreetmap.org");
  element("tile-advice").hidden = element("tiles").hidden || !isRefused;
  element("tile-fault").hidden = true;
  element("tiles").textContent = wanted ? "Hide map tiles" : "Load map tiles";
  element("credit").hidden = !wanted && !arrays.legMetres;
  if (view.width) background.useTiles(wanted ? address : null);
}

// A browser prints the canvases as they are, so they are drawn at once at the size of the sheet.
// That shows the ring as large as it can, unless the reader has moved the map.
function useSheet(wanted) {
  if (wanted === isPrinting()) return;
  const list = element("stop-list");
  if (wanted) onScreen = { isListOpen: list.open, isWhole: view.isWhole };
  list.open = wanted || onScreen.isListOpen;
  previewed = marked = null;
  document.body.classList.toggle("sheet", wanted);
  show();
  if (onScreen.isWhole) view.fit(wanted ? boundsOfRings([ring, compared() ?? ring]) : everything);
  view.resize();
  draw();
}

// The keys that scroll a page are left to do that, even on the slider.
function onKey(event) {
  const { key, target, shiftKey } = event;
  if (key === "Escape") mark(null);
  if (event.altKey || event.metaKey || event.ctrlKey || target.matches("input:not([type=range])")) return;
  const steps = shiftKey ? Math.ceil(data.shown / LONG_STEPS) : 1, pace = shiftKey ? 300 : 80, whole = document.body.scrollHeight;
  const [right, down] = { ArrowRight: [1, 0], ArrowDown: [0, 1], ArrowLeft: [-1, 0], ArrowUp: [0, -1] }[key] ?? [0, 0];
  const scroll = { ArrowDown: 40, ArrowUp: -40, PageDown: 0.9 * innerHeight, PageUp: -0.9 * innerHeight, End: whole, Home: -whole }[key];
  const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[key];
  if (target === map && (right || down)) view.pan(-pace * right, -pace * down);
  else if (right) step(right * steps);
  else if (scroll && target === slider) scrollBy(0, scroll);
  else if (factor) view.zoom(factor);
  else if (key === "0") view.fit(everything);
  else return;
  event.preventDefault();
}

on("front", "pointermove", (event) => {
  if (event.pointerType !== "mouse") return;
  preview(rowNear(front, event));
  if (event.buttons) chooseRow(previewed);
});
on("front", "pointerleave", () => preview(null));
on("front", "click", (event) => chooseRow(rowNear(front, event)));
on("slider", "input", () => chooseRow(Number(slider.value)));
on("previous", "click", () => step(-1));
on("next", "click", () => step(1));
on("limit", "input", ({ target }) => chooseWithin(target.valueAsNumber));
for (const [id, row] of Object.entries({ knee: data.knee, shorter: data.shorter, nearer: data.nearer, "choose-loop": LOOP_ROW })) on(id, "click", () => chooseRow(row));
on("pin", "click", () => choose({ pin: choice.pin === choice.row ? null : choice.row }));
on("pin-loop", "click", () => choose({ pin: LOOP_ROW }));
on("reach", "input", ({ target }) => { if (target.valueAsNumber >= 0) choose({ reach: target.valueAsNumber }); });
on("by-change", "change", ({ target }) => choose({ isByChange: target.checked }));
on("routes", "click", ({ target }) => {
  const route = Number(target.closest("tr").dataset.route);
  choose({ route: route === choice.route ? null : route });
});

for (const section of document.querySelectorAll("details")) {
  section.firstElementChild.addEventListener("click", () => requestAnimationFrame(() => section.open && section.scrollIntoView({ block: "nearest" })));
}
for (const type of ["click", "toggle"]) on("stop-list", type, () => showStops(ring, choice.route));
on("left-out", "toggle", ({ target }) => { target.lastElementChild.textContent = data.leftOut.join(", "); });
for (const type of ["pointermove", "focusin"]) on("stops", type, (event) => mark(rowTarget(event)));
on("stops", "click", (event) => rowTarget(event) && goTo(rowTarget(event)));
on("find", "input", ({ target }) => element("found").replaceChildren(...targetsNamed(target.value).map(({ name }) => new Option("", name))));
for (const type of ["change", "search"]) on("find", type, ({ target }) => find(target.value));

on("map", "pointermove", (event) => mark(event.buttons ? null : targetAt(view, discs, event)));
for (const type of ["pointerdown", "click"]) on("map", type, (event) => mark(targetAt(view, discs, event)));
for (const id of ["map", "stops"]) on(id, "pointerleave", (event) => { if (event.pointerType === "mouse") mark(null); });
on("zoom-in", "click", () => view.zoom(2));
on("zoom-out", "click", () => view.zoom(0.5));
on("fit-ring", "click", () => view.fit(boundsOfRings([ring])));
on("fit-all", "click", () => view.fit(everything));
on("tiles", "click", () => useTiles(!background.hasTiles));
on("tile-address", "change", () => useTiles(background.hasTiles));

on("print", "click", () => print());
on("csv", "click", () => download(ring, "csv", csvText(ring)));
on("geojson", "click", () => download(ring, "geojson", geoJsonText(ring)));
addEventListener("keydown", onKey);
addEventListener("hashchange", followAddress);
addEventListener("beforeprint", () => useSheet(true));
addEventListener("afterprint", () => useSheet(false));
matchMedia("print").addEventListener("change", ({ matches }) => useSheet(matches));

slider.max = data.shown - 1;
useTiles(false);
followAddress();
const resizing = new ResizeObserver(() => view.resize());
for (const canvas of [map, front]) resizing.observe(canvas);
