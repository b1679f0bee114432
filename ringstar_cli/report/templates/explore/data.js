// The page's data, and any of its rings worked out in full. page_arrays.py describes the arrays.
const element = (id) => document.getElementById(id);
const data = JSON.parse(element("data").textContent);
const { labels, points } = data;
const arrays = Object.fromEntries(await Promise.all(
  Object.entries(data.arrays).map(async ([name, packed]) => [name, await unpack(packed)])));
const { links, counts, candidates, walks, weights } = arrays;
for (let at = labels.length; at < links.length; at++) links[at] ^= links[at - labels.length];

const placeCount = counts.length, NO_STOP = -1;
const streets = linesOf(arrays.streetSteps, arrays.streetSizes);
const paths = new Map(linesOf(arrays.pathSteps, arrays.pathSizes)
  .map((path, leg) => [String(pair(arrays.legs, leg)), path]));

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

// Each line as longitude, latitude, longitude, ...
function linesOf(steps = [], sizes = []) {
  const degrees = new Float64Array(steps.length), sums = [0, 0];
  for (let at = 0; at < steps.length; at++) degrees[at] = (sums[at % 2] += (steps[at] & 1 ? -1 : 1) * (steps[at] >> 1)) / 1e6;
  let end = 0;
  return Array.from(sizes, (size) => degrees.subarray(end, end += 2 * size));
}

function pair(flat, index) {
  return [flat[2 * index], flat[2 * index + 1]];
}

function placeName(place) {
  return data.placeLabels?.[place] ?? (data.placesAreSites ? labels[place] : String(place + 1));
}

function ringAt(row) {
  const next = links.subarray(row * labels.length, (row + 1) * labels.length), stops = [data.depot];
  while (next[stops.at(-1)] - 1 !== data.depot) stops.push(next[stops.at(-1)] - 1);
  const servedBy = new Int16Array(placeCount).fill(NO_STOP), walk = new Float32Array(placeCount).fill(Infinity);
  const [load, walked, longest] = [0, 0, 0].map(() => new Float64Array(labels.length));
  for (let place = 0, first = 0; place < placeCount; first += counts[place++]) {
    let at = first;
    const end = first + counts[place], isStop = data.placesAreSites && next[place];
    while (!isStop && at < end && !next[candidates[at]]) at++;
    if (!isStop && at === end) continue;
    const stop = servedBy[place] = isStop ? place : candidates[at], weight = weights ? weights[place] : 1;
    walk[place] = isStop ? 0 : walks[at];
    if (walk[place] > Math.fround(data.cover ?? Infinity)) continue;
    load[stop] += weight;
    walked[stop] += weight * walk[place];
    longest[stop] = Math.max(longest[stop], walk[place]);
  }
  return { row, stops, next, servedBy, walk, load, walked, longest };
}

// The ring's legs in travel order, each along the streets where its path is known.
function legsOf({ row, stops }) {
  const approach = (stop) => arrays.approaches?.[row * labels.length + stop] || stop;
  const calls = data.closed && stops.length > 1 ? [...stops, stops[0]] : stops;
  return calls.slice(1).map((to, at) => {
    const from = calls[at];
    return [...paths.get(String([approach(from), approach(to)])) ?? [...pair(arrays.sites, from), ...pair(arrays.sites, to)]];
  });
}

// The mean and the longest walk, of the places that have one.
function knownWalks({ walk }) {
  let sum = 0, total = 0, longest = 0;
  for (let place = 0; place < placeCount; place++) {
    if (walk[place] === Infinity) continue;
    const weight = weights ? weights[place] : 1;
    sum += weight * walk[place];
    total += weight;
    longest = Math.max(longest, walk[place]);
  }
  return { mean: sum / (total || 1), longest };
}

function shareWithin({ walk }, reach) {
  const limit = Math.fround(reach);
  let within = 0;
  for (let place = 0; place < placeCount; place++) if (walk[place] <= limit) within += weights ? weights[place] : 1;
  return within / (data.wholeWeight || 1);
}
