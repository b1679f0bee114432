// The page's state, and what changes it.
const [front, map, slider, tip] = ["front", "map", "slider", "tip"].map(element);
const view = new View(map, () => { background.follow(); redraw(); });
const background = new Background(element("background"), view, () => { element("tile-fault").hidden = false; });
const on = (id, type, listener) => element(id).addEventListener(type, listener);
let ring = ringAt(data.start), pinned = data.hasLoop ? ringAt(data.shown) : null, isHeld = false, isDue = false;
let reach = data.cover ?? Math.max(data.walkUnit === "min" ? 5 : 0, roundBelow(1.2 * points[data.knee][1] / (data.totalWeight || 1) || 1));

function show(row = ring.row) {
  row = slider.value = Math.max(0, Math.min(data.shown - 1, row));
  if (row !== ring.row) ring = ringAt(row);
  showFigures(ring, pinned, reach);
  if (element("stop-list").open) showStops(ring);
  element("pin").textContent = pinned?.row === row ? "Unpin" : "Pin this ring";
  element("command").textContent = `ringstar pick FOLDER --max-ring ${points[row][0]} --out chosen`;
  tip.hidden = true;
  redraw();
}

// However many events arrive, the canvases are drawn once a frame.
function redraw() {
  if (isDue || !view.width) return;
  isDue = true;
  requestAnimationFrame(() => {
    isDue = false;
    drawFront(front, ring.row, pinned?.row, isHeld);
    drawPlaces(element("places"), view, ring, reach);
    drawRing(map, view, ring, pinned?.row === ring.row ? null : pinned);
    document.body.dataset.drawn = ring.row;
  });
}

function follow({ offsetX, offsetY }) {
  const distances = frontPoints.map(frontScale(front)).map(([x, y]) => Math.hypot(x - offsetX, y - offsetY));
  show(distances.reduce((best, distance, at) => (distance < distances[best] ? at : best), 0));
}

function explain({ offsetX, offsetY }) {
  const [site, place] = [world.sites, world.places].map((flat) => view.nearest(flat, offsetX, offsetY));
  const isSite = data.placesAreSites ? ring.next[site.index] : site.distance < Math.max(10, place.distance);
  tip.hidden = Math.min(site.distance, place.distance) > 24;
  if (!tip.hidden) tip.textContent = isSite ? siteTip(ring, site.index) : placeTip(ring, place.index);
}

function useTiles(wanted) {
  element("tile-fault").hidden = true;
  element("tiles").textContent = wanted ? "Hide map tiles" : "Load map tiles";
  element("credit").hidden = !wanted && !arrays.legs;
  background.useTiles(wanted ? element("tile-address").value : null);
}

function onKey(event) {
  if (event.altKey || event.metaKey || event.ctrlKey || event.target.matches("input:not([type=range])")) return;
  const step = event.shiftKey ? Math.ceil(data.shown / 50) : 1, pace = event.shiftKey ? 300 : 80;
  const arrow = { ArrowRight: [1, 0], ArrowDown: [0, 1], ArrowLeft: [-1, 0], ArrowUp: [0, -1] }[event.key];
  const action = !arrow ? {
    Home: () => show(0), End: () => show(Infinity), 0: () => view.fit(everything),
    "+": () => view.zoom(1.5), "=": () => view.zoom(1.5), "-": () => view.zoom(1 / 1.5),
  }[event.key] : event.target === map ? () => view.pan(-pace * arrow[0], -pace * arrow[1]) : () => show(ring.row + step * (arrow[0] + arrow[1]));
  if (action) { event.preventDefault(); action(); }
}

on("front", "pointermove", (event) => { if (!isHeld || event.buttons) follow(event); });
on("front", "pointerdown", (event) => { isHeld = event.pointerType !== "mouse" || !isHeld; follow(event); });
on("slider", "input", () => show(Number(slider.value)));
on("knee", "click", () => show(data.knee));
on("pin", "click", () => { pinned = pinned?.row === ring.row ? null : ring; show(); });
on("reach", "input", ({ target }) => { if (target.valueAsNumber >= 0) { showLegend(reach = target.valueAsNumber); show(); } });
on("stop-list", "toggle", () => show());
on("map", "pointermove", (event) => (event.buttons ? tip.hidden = true : explain(event)));
on("map", "pointerdown", explain);
on("map", "pointerleave", (event) => { if (event.pointerType === "mouse") tip.hidden = true; });
on("zoom-in", "click", () => view.zoom(2));
on("zoom-out", "click", () => view.zoom(0.5));
on("fit-ring", "click", () => view.fit(boundsOf(project([...pair(arrays.sites, data.depot), ...legsOf(ring).flat()]))));
on("fit-all", "click", () => view.fit(everything));
on("tiles", "click", () => useTiles(!background.hasTiles));
on("tile-address", "change", () => useTiles(background.hasTiles));
on("csv", "click", () => download(ring, "csv", csvText(ring)));
on("geojson", "click", () => download(ring, "geojson", geoJsonText(ring)));
if (data.hasLoop) {
  for (const better of ["shorter", "nearer"]) on(better, "click", () => show(data[better]));
  on("pin-loop", "click", () => { pinned = ringAt(data.shown); show(); });
}
document.addEventListener("keydown", onKey);

slider.max = data.shown - 1;
element("reach").value = reach;
showLegend(reach);
show();
const resizing = new ResizeObserver(() => view.resize());
for (const canvas of [map, front]) resizing.observe(canvas);
