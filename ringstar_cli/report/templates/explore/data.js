// The page's data. page_arrays.py describes the arrays.
const element = (id) => document.getElementById(id);
const data = JSON.parse(element("data").textContent);
const { labels, points } = data;
const arrays = Object.fromEntries(await Promise.all(
  Object.entries(data.arrays).map(async ([name, packed]) => [name, await unpack(packed)])));
const { counts, candidates, walkValues, weights } = arrays, walks = new Float64Array(arrays.walks);
if (walkValues) for (let at = 0; at < walks.length; at++) walks[at] = walkValues[arrays.walks[at]];

const placeCount = counts.length, LOOP_ROW = data.shown;
const streets = linesOf(arrays.streetSteps, arrays.streetSizes), paths = linesOf(arrays.pathSteps, arrays.pathSizes);
const driven = partsOf(arrays.driven, arrays.drivenSizes), boardings = partsOf(arrays.boarding, arrays.boardingSizes);

async function unpack({ type, text }) {
  const letters = atob(text), packed = new Uint8Array(letters.length);
  for (let at = 0; at < letters.length; at++) packed[at] = letters.charCodeAt(at);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  const Type = { int8: Int8Array, int16: Int16Array, int32: Int32Array, float32: Float32Array, float64: Float64Array }[type];
  const width = Type.BYTES_PER_ELEMENT, count = planes.length / width, bytes = new Uint8Array(planes.length);
  for (let plane = 0; plane < width; plane++) {
    for (let at = 0; at < count; at++) bytes[at * width + plane] = planes[plane * count + at];
  }
  return new Type(bytes.buffer);
}

function partsOf(flat, sizes = [], width = 1) {
  let end = 0;
  return Array.from(sizes, (size) => flat.subarray(end, end += width * size));
}

// Each line as longitude, latitude, longitude, ...
function linesOf(steps = [], sizes = []) {
  const degrees = new Float64Array(steps.length), sums = [0, 0];
  for (let at = 0; at < steps.length; at++) degrees[at] = (sums[at % 2] += (steps[at] & 1 ? -1 : 1) * (steps[at] >> 1)) / 1e6;
  return partsOf(degrees, sizes, 2);
}

function pair(flat, index) {
  return [flat[2 * index], flat[2 * index + 1]];
}

function placeName(place) {
  return data.placeLabels?.[place] ?? (data.placesAreSites ? labels[place] : String(place + 1));
}

// A ring's number on the whole front, as `ringstar pick` counts.
function numberOf(row) {
  return data.numbers?.[row] ?? row + 1;
}
