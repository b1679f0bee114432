// What the map shows, and moving it. World coordinates have y downwards; for longitudes and
// latitudes they are Web Mercator's, in which the earth is one unit wide, so that tiles fit.
const MAP_MARGIN = 44, EARTH_METRES = 40075017;

function project(flat = []) {
  const world = new Float64Array(flat.length), meridian = arrays.sites[0];
  for (let at = 0; at < flat.length; at += 2) {
    if (!data.geographic) { world[at] = flat[at]; world[at + 1] = -flat[at + 1]; continue; }
    const longitude = flat[at] - 360 * Math.round((flat[at] - meridian) / 360); // across the date line too
    world[at] = longitude / 360 + 0.5;
    world[at + 1] = 0.5 - Math.asinh(Math.tan(Math.max(-89, Math.min(89, flat[at + 1])) * Math.PI / 180)) / (2 * Math.PI);
  }
  return world;
}

function boundsOf(...flats) {
  const low = [Infinity, Infinity], high = [-Infinity, -Infinity];
  for (const flat of flats) {
    for (let at = 0; at < flat.length; at++) {
      low[at % 2] = Math.min(low[at % 2], flat[at]);
      high[at % 2] = Math.max(high[at % 2], flat[at]);
    }
  }
  return { low, high };
}

const world = {
  sites: project(arrays.sites),
  places: project(data.placesAreSites ? arrays.sites : arrays.places),
};
const everything = boundsOf(world.sites, world.places);
const extent = Math.max(...[0, 1].map((axis) => everything.high[axis] - everything.low[axis])) || (data.geographic ? 1e-5 : 1);

// A depot alone has no size to go by.
function boundsOfRings(rings) {
  const legs = rings.flatMap(({ routes }) => routes).flatMap(legsOf);
  return legs.length ? boundsOf(...legs.map((leg) => project(leg))) : everything;
}

class View {
  x = 0; y = 0; scale = 1; // the world's point at the centre, and pixels per unit
  #fitted = everything; // what a resized canvas should still show whole, until the reader moves it
  #pointers = new Map();

  constructor(canvas, onChange) {
    Object.assign(this, { canvas, onChange });
    const on = (type, listener) => canvas.addEventListener(type, listener, { passive: false });
    on("pointerdown", (event) => { canvas.setPointerCapture(event.pointerId); this.#pointers.set(event.pointerId, [event.offsetX, event.offsetY]); });
    on("pointermove", (event) => this.#drag(event));
    for (const type of ["pointerup", "pointercancel"]) on(type, (event) => this.#pointers.delete(event.pointerId));
    on("dblclick", (event) => this.zoom(2, event.offsetX, event.offsetY));
    on("wheel", (event) => {
      event.preventDefault();
      this.zoom(2 ** (-event.deltaY / (event.deltaMode ? 8 : event.ctrlKey ? 80 : 300)), event.offsetX, event.offsetY);
    });
  }

  get isWhole() { return this.#fitted === everything; }

  resize() {
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    if (this.#fitted) this.fit(this.#fitted); else this.onChange();
  }

  fit(bounds) {
    const { low, high } = this.#fitted = bounds;
    [this.x, this.y] = [0, 1].map((axis) => (low[axis] + high[axis]) / 2);
    this.scale = Math.min(...[this.width, this.height].map((room, axis) =>
      Math.max(room - 2 * MAP_MARGIN, 20) / Math.max(high[axis] - low[axis], extent / 100)));
    this.onChange();
  }

  pan(right, down) {
    this.x -= right / this.scale;
    this.y -= down / this.scale;
    this.#fitted = null;
    this.onChange();
  }

  // Moves a point that is out of sight to the centre.
  reveal([x, y]) {
    if (!this.shows([x, y], -MAP_MARGIN / 2)) this.pan(this.width / 2 - x, this.height / 2 - y);
  }

  // The point under (x, y) stays where it is.
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const closest = data.geographic ? 2 ** 30 : 1e7 / extent;
    const scale = Math.max(40 / extent, Math.min(closest, this.scale * factor)), shrink = 1 - scale / this.scale;
    this.scale = scale;
    this.pan((x - this.width / 2) * shrink, (y - this.height / 2) * shrink);
  }

  pixel(flat, index = 0) {
    return [(flat[2 * index] - this.x) * this.scale + this.width / 2, (flat[2 * index + 1] - this.y) * this.scale + this.height / 2];
  }

  // A line's pixels, without those too close to the one before to be seen.
  polyline(flat) {
    const line = [this.pixel(flat)], last = flat.length / 2 - 1;
    for (let at = 1; at <= last; at++) {
      const next = this.pixel(flat, at), [x, y] = line.at(-1);
      if (at === last || Math.abs(next[0] - x) + Math.abs(next[1] - y) > 1.5) line.push(next);
    }
    return line;
  }

  shows([x, y], margin = 0) {
    return x >= -margin && y >= -margin && x < this.width + margin && y < this.height + margin;
  }

  nearest(flat, x, y) {
    let best = { index: -1, distance: Infinity };
    for (let index = 0; index < flat.length / 2; index++) {
      const pixel = this.pixel(flat, index), distance = (pixel[0] - x) ** 2 + (pixel[1] - y) ** 2;
      if (distance < best.distance) best = { index, distance };
    }
    return { ...best, distance: Math.sqrt(best.distance) };
  }

  // One pointer pans. With two, each move pans by half and zooms by the change in their distance.
  #drag({ pointerId, offsetX: x, offsetY: y }) {
    const before = this.#pointers.get(pointerId);
    if (!before) return;
    const other = [...this.#pointers].find(([id]) => id !== pointerId)?.[1], share = other ? 0.5 : 1;
    this.#pointers.set(pointerId, [x, y]);
    this.pan(share * (x - before[0]), share * (y - before[1]));
    if (!other) return;
    const [then, now] = [before, [x, y]].map((point) => Math.hypot(point[0] - other[0], point[1] - other[1]) || 1);
    this.zoom(now / then, (x + other[0]) / 2, (y + other[1]) / 2);
  }
}
