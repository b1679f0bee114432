// The explorer's data, its one piece of state (the chosen ring), and what changes it.
const element = (id) => document.getElementById(id);
const data = JSON.parse(element("data").textContent);
const { labels, points } = data;
const front = element("front"), map = element("map"), slider = element("slider"), tip = element("tip");
const links = await unpack(data.links);
let chosen = data.knee, isHeld = false;

// Per ring and node: a stop's next stop, or -1 - the stop of any other node.
async function unpack(text) {
  const packed = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const values = new Int16Array(await new Response(stream).arrayBuffer());
  for (let at = labels.length; at < values.length; at++) values[at] ^= values[at - labels.length];
  return values;
}

function chosenRing() {
  const link = links.subarray(chosen * labels.length, (chosen + 1) * labels.length), stops = [data.depot];
  while (link[stops.at(-1)] !== data.depot) stops.push(link[stops.at(-1)]);
  return { stops, servedBy: Array.from(link, (value, node) => (value < 0 ? -1 - value : node)) };
}

function costText(value) {
  return value.toLocaleString("en", Number.isInteger(value) || value >= 1e7 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 7 });
}

function show(row) {
  chosen = slider.value = Math.max(0, Math.min(points.length - 1, row));
  const ring = chosenRing();
  element("ring-cost").textContent = `${costText(points[chosen][0])} ${data.unit}`.trim();
  element("assignment-cost").textContent = costText(points[chosen][1]);
  element("stop-count").textContent = `${costText(ring.stops.length)} of ${costText(labels.length)}`;
  element("stops").textContent = ring.stops.map((stop) => labels[stop]).join(" → ");
  tip.hidden = true;
  drawFront(front, points, chosen, data.unit, isHeld);
  drawMap(map, mapPixels(map, data.places), labels, ring);
}

function nearest(pixels, event) {
  const distances = pixels.map(([x, y]) => Math.hypot(x - event.offsetX, y - event.offsetY));
  const index = distances.reduce((best, distance, at) => (distance < distances[best] ? at : best), 0);
  return { index, distance: distances[index] };
}

function follow(event) {
  show(nearest(points.map(frontScale(front, points).pixel), event).index);
}

function nameSite(event) {
  const { index, distance } = nearest(mapPixels(map, data.places), event), { stops, servedBy } = chosenRing();
  const role = index === data.depot ? "the depot"
    : servedBy[index] === index ? `stop ${stops.indexOf(index) + 1}` : `assigned to ${labels[servedBy[index]]}`;
  tip.textContent = `${labels[index]}: ${role}`;
  tip.hidden = distance > 24;
}

function sites() {
  const { stops, servedBy } = chosenRing(), others = [...labels.keys()].filter((node) => servedBy[node] !== node);
  return [...stops, ...others].map((node, at) => ({
    site: labels[node],
    number: node + 1,
    role: at === 0 ? "depot" : at < stops.length ? "stop" : "assigned",
    order: at < stops.length ? at + 1 : null,
    assigned_to: labels[servedBy[node]],
  }));
}

function csvText() {
  // A leading apostrophe keeps a spreadsheet from running a name as a formula.
  const cell = (value) => typeof value !== "string" ? value ?? ""
    : `"${value.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`;
  const rows = sites();
  return "\ufeff" + [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(cell))].join("\n") + "\n";
}

function geoJsonText() {
  const { stops, servedBy } = chosenRing(), place = (node) => data.lonLat[node];
  const feature = (type, coordinates, properties) => ({ type: "Feature", geometry: { type, coordinates }, properties });
  const [ring_cost, assignment_cost] = points[chosen], rows = sites();
  const features = [
    feature("LineString", [...stops, stops[0]].map(place), { role: "ring", ring_cost, assignment_cost, stops: stops.length }),
    ...rows.slice(stops.length).map(({ site, number, assigned_to }) =>
      feature("LineString", [number - 1, servedBy[number - 1]].map(place), { role: "assignment", site, assigned_to })),
    ...rows.map((row) => feature("Point", place(row.number - 1), { name: row.site, ...row })),
  ];
  return JSON.stringify({ type: "FeatureCollection", features }, null, 1);
}

function download(ending, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text]));
  link.download = `ring-${chosenRing().stops.length}-stops.${ending}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

front.addEventListener("pointermove", (event) => { if (!isHeld || event.buttons) follow(event); });
front.addEventListener("pointerdown", (event) => { isHeld = event.pointerType !== "mouse" || !isHeld; follow(event); });
map.addEventListener("pointermove", nameSite);
map.addEventListener("pointerdown", nameSite);
slider.max = points.length - 1;
slider.addEventListener("input", () => show(Number(slider.value)));
element("knee").addEventListener("click", () => show(data.knee));
element("csv").addEventListener("click", () => download("csv", csvText()));
element("geojson").addEventListener("click", () => download("geojson", geoJsonText()));
document.addEventListener("keydown", (event) => {
  const stride = Math.ceil(points.length / 50), step = event.shiftKey ? stride : 1;
  const moves = { ArrowRight: step, ArrowDown: step, ArrowLeft: -step, ArrowUp: -step, Home: -Infinity, End: Infinity };
  if (!(event.key in moves) || event.altKey || event.metaKey || event.ctrlKey) return;
  event.preventDefault();
  show(chosen + moves[event.key]);
});
new ResizeObserver(() => show(chosen)).observe(map);
show(chosen);
