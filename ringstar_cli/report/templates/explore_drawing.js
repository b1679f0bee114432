// Drawing the front and the map. Every function takes what it draws; none keeps state.
const INK = "#0072b2", ACCENT = "#d55e00", MUTED = "#8a939b", TEXT = "#1d2329", GRID = "#e4e7ea";
const FRONT_MARGIN = { left: 62, right: 18, top: 28, bottom: 42 }, MAP_MARGIN = 30;
const MOST_NAMES = 80;

function blank(canvas) {
  const ratio = window.devicePixelRatio || 1, pen = canvas.getContext("2d");
  canvas.width = canvas.clientWidth * ratio;
  canvas.height = canvas.clientHeight * ratio;
  pen.scale(ratio, ratio);
  pen.font = "12px system-ui, sans-serif";
  pen.lineJoin = "round";
  return pen;
}

function dots(pen, pixels, radius, colour) {
  pen.fillStyle = colour;
  pen.beginPath();
  for (const [x, y] of pixels) {
    if (radius < 2) pen.rect(x - radius, y - radius, 2 * radius, 2 * radius);
    else { pen.moveTo(x + radius, y); pen.arc(x, y, radius, 0, 2 * Math.PI); }
  }
  pen.fill();
}

function lines(pen, segments, width, colour) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.beginPath();
  for (const [from, to] of segments) { pen.moveTo(...from); pen.lineTo(...to); }
  pen.stroke();
}

function ticks(largest) {
  const power = 10 ** Math.floor(Math.log10(largest / 4));
  const step = power * [1, 2, 5, 10].find((factor) => largest / (factor * power) <= 6);
  return Array.from({ length: Math.floor(largest / step) + 1 }, (_, count) => count * step);
}

function frontScale(canvas, points) {
  const { left, right, top, bottom } = FRONT_MARGIN;
  const width = canvas.clientWidth - left - right, height = canvas.clientHeight - top - bottom;
  const largest = [points.at(-1)[0] || 1, points[0][1] || 1];
  const pixel = ([ring, cost]) => [left + width * ring / largest[0], top + height * (1 - cost / largest[1])];
  return { largest, pixel };
}

function drawFront(canvas, points, chosen, unit, isHeld) {
  const pen = blank(canvas), { largest, pixel } = frontScale(canvas, points);
  const short = (value) => value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 });
  const [xs, ys] = largest.map(ticks), [left, bottom] = pixel([0, 0]);
  lines(pen, xs.map((x) => [pixel([x, 0]), pixel([x, largest[1]])]), 1, GRID);
  lines(pen, ys.map((y) => [pixel([0, y]), pixel([largest[0], y])]), 1, GRID);
  pen.fillStyle = TEXT;
  pen.fillText("Assignment cost", 8, 17);
  pen.textAlign = "center";
  for (const x of xs) pen.fillText(short(x), pixel([x, 0])[0], bottom + 17);
  pen.fillText(unit ? `Ring cost (${unit})` : "Ring cost", pixel([largest[0] / 2, 0])[0], bottom + 34);
  pen.textAlign = "right";
  for (const y of ys) pen.fillText(short(y), left - 8, pixel([0, y])[1] + 4);
  dots(pen, points.map(pixel), points.length < 300 ? 2.5 : 1, INK);
  const [x, y] = pixel(points[chosen]);
  lines(pen, [[[x, bottom], [x, y]], [[left, y], [x, y]]], 1, ACCENT);
  dots(pen, [[x, y]], 7, ACCENT);
  if (!isHeld) dots(pen, [[x, y]], 4, "#fff");
}

function mapPixels(canvas, places) {
  const spans = [0, 1].map((axis) => Math.max(...places.map((place) => place[axis])));
  const room = [canvas.clientWidth, canvas.clientHeight];
  const scale = Math.min(...room.map((length, axis) => (length - 2 * MAP_MARGIN) / (spans[axis] || 1e-9)), 1e4);
  return places.map(([x, y]) => [room[0] / 2 + (x - spans[0] / 2) * scale, room[1] / 2 - (y - spans[1] / 2) * scale]);
}

function drawMap(canvas, pixels, labels, { stops, servedBy }) {
  const pen = blank(canvas), radius = Math.max(1, Math.min(3.5, 30 / Math.sqrt(pixels.length)));
  const others = [...pixels.keys()].filter((node) => servedBy[node] !== node);
  lines(pen, others.map((node) => [pixels[node], pixels[servedBy[node]]]), 0.8, "#b4bbc1");
  dots(pen, others.map((node) => pixels[node]), radius, MUTED);
  lines(pen, stops.map((stop, at) => [pixels[stop], pixels[stops.at(at - 1)]]), radius > 2 ? 2.5 : 1.5, INK);
  dots(pen, stops.map((stop) => pixels[stop]), 1.4 * radius, INK);
  const [x, y] = pixels[stops[0]];
  pen.fillStyle = ACCENT;
  pen.fillRect(x - 6, y - 6, 12, 12);
  const named = pixels.length <= MOST_NAMES ? [...stops, ...others] : stops.length <= MOST_NAMES / 2 ? stops : [stops[0]];
  drawNames(pen, canvas.clientWidth, named.map((node) => [labels[node], ...pixels[node], servedBy[node] === node]));
}

// Earlier names win; one that would cover another is left to the tooltip.
function drawNames(pen, canvasWidth, names) {
  const taken = [];
  pen.strokeStyle = "#fff";
  pen.lineWidth = 3;
  for (const [name, x, y, isStop] of names) {
    const width = pen.measureText(name).width;
    const spots = [[x + 7, y - 6], [x + 7, y + 14], [x - 7 - width, y - 6], [x - 7 - width, y + 14]];
    const spot = spots.find(([left, base]) => left > 0 && left + width < canvasWidth &&
      !taken.some(([from, to, at]) => left < to && from < left + width && Math.abs(base - at) < 13));
    if (!spot) continue;
    taken.push([spot[0], spot[0] + width, spot[1]]);
    pen.fillStyle = isStop ? TEXT : "#6b757e";
    pen.strokeText(name, ...spot);
    pen.fillText(name, ...spot);
  }
}
