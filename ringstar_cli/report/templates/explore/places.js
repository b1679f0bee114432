// The places, coloured by their walk, or by how it changes from that of the pinned ring.
const MOST_DRAWN_SINGLY = 2500, MOST_SPOKES = streets.length ? 150 : 1500; // more would hide the streets
const CHANGE_COLOURS = ["#1766ab", "#8bbde0", "#cdd1d4", "#f2a35e", "#c8372d"];

// A colouring has colours with their texts, and the index among these of any place.
// This one is cool within the reader's reach, and warm beyond it.
function byWalk({ walk }, reach) {
  const bands = data.walkBands.map((factor) => factor * reach), limits = [...bands.map(withSlack), Infinity];
  const texts = [...bands.map((band) => `≤ ${walkText(band)}`), `> ${walkText(bands.at(-1))}`];
  const classOf = (place) => {
    let at = 0;
    while (walk[place] > limits[at]) at++;
    return at;
  };
  return { colours: data.walkColours, texts, classOf };
}

function byChange({ walk }, other, reach) {
  const much = data.walkBands[0] * reach;
  const texts = [`over ${walkText(much)} shorter`, "shorter", "the same", "longer", `over ${walkText(much)} longer`];
  const classOf = (place) => {
    const longer = walk[place] - other.walk[place];
    return longer < -much ? 0 : longer < 0 ? 1 : longer > much ? 4 : longer > 0 ? 3 : 2;
  };
  return { colours: CHANGE_COLOURS, texts, classOf };
}

function showLegend({ colours, texts }, other) {
  const entries = colours.map((colour, at) => [colour, texts[at]]);
  if (other) entries.push([PINNED_LINE, other.row === LOOP_ROW ? "your loop" : `pinned ${data.kind}`], [PINNED, "stop lost"], [GAINED, "stop gained"]);
  element("legend").replaceChildren("Walk", ...entries.map(([colour, text]) => {
    const entry = document.createElement("span");
    entry.append(swatch(colour), text);
    return entry;
  }));
}

// With a route singled out, the places of the others are left grey.
function drawPlaces(canvas, view, { servedBy, walk }, { colours, classOf }, route) {
  const pen = blank(canvas), seen = [], calledAt = new Set(route?.sites.filter((site) => site !== data.depot));
  const palette = [...colours, FADED], shadeOf = route ? (place) => (calledAt.has(servedBy[place]) ? classOf(place) : colours.length) : classOf;
  for (let place = 0; place < world.places.length / 2; place++) if (view.shows(view.pixel(world.places, place))) seen.push(place);
  if (seen.length > MOST_DRAWN_SINGLY) return stampPlaces(pen, view, seen, palette, shadeOf);
  const radius = Math.max(2, Math.min(4, 60 / Math.sqrt(seen.length)));
  for (const place of seen.length <= MOST_SPOKES ? seen : []) {
    if (walk[place] <= coverLimit) lines(pen, [[view.pixel(world.places, place), view.pixel(world.sites, servedBy[place])]], 0.7, "#8a939b66");
  }
  for (const place of seen) dots(pen, [view.pixel(world.places, place)], radius, palette[shadeOf(place)]);
}

// Setting pixels is many times faster than asking the canvas for a dot each.
function stampPlaces(pen, view, seen, palette, shadeOf) {
  const shades = new Uint32Array(Uint8Array.from(palette.flatMap((colour) => [...colour.match(/\w\w/g), "ff"]), (hex) => parseInt(hex, 16)).buffer);
  const { width, height } = pen.canvas, ratio = width / view.width, image = pen.createImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer), size = Math.max(1, Math.round(ratio * (seen.length > 60000 ? 1 : seen.length > 8000 ? 2 : 3)));
  for (const place of seen) {
    const [x, y] = view.pixel(world.places, place), colour = shades[shadeOf(place)];
    const left = Math.max(0, Math.round(x * ratio - size / 2)), top = Math.max(0, Math.round(y * ratio - size / 2));
    for (let row = top; row < Math.min(height, top + size); row++) {
      for (let column = left; column < Math.min(width, left + size); column++) pixels[row * width + column] = colour;
    }
  }
  pen.putImageData(image, 0, 0);
}
