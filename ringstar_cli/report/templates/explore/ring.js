// The ring on the map: its routes and their direction, its stops and their names, over the pinned ring.
const MOST_NUMBERS = 200, MOST_NAMES = 60, ARROW_SPACING = 85, SPIRAL_STEPS = 300;
const ROUTE_SHIFT = 2.2, GOLDEN_ANGLE = 2.4; // routes that share a street are drawn a little apart
const PRINTED_DISC = 0.75; // of the size on a screen
const AREA_PER_MOVED_DISC = 9000; // with less of the map for each stop, moving discs aside would bury it

// Returns the numbered discs. With a route singled out, the others fade.
function drawRing(canvas, view, ring, other, route) {
  const pen = blank(canvas), room = new Room(), isThin = ring.stops.length > 300;
  const seen = (sites) => sites.map((site) => view.pixel(world.sites, site)).filter((pixel) => view.shows(pixel, 20));
  const unused = [...labels.keys()].filter((site) => !ring.isStop[site]), lost = unused.filter((site) => other?.isStop[site]);
  if (!data.placesAreSites) { dots(pen, seen(unused), 3, "#5c6670"); dots(pen, seen(unused), 2, "#fff"); }
  for (const leg of other?.routes.flatMap((each) => pixelsOf(view, each)) ?? []) lines(pen, [leg], isThin ? 4 : 7, PINNED_LINE);
  for (const faded of route ? ring.routes : []) lines(pen, pixelsOf(view, faded), 1.5, "#b9c0c6");
  for (const shown of route ? [route] : ring.routes) {
    const legs = pixelsOf(view, shown);
    for (const leg of legs) lines(pen, [leg], isThin ? 1.5 : 2.5, shown.colour);
    if (data.directed) drawArrows(pen, view, legs, shown.colour);
  }
  dots(pen, seen(lost), isThin ? 2 : 5, PINNED);
  const calls = ring.calls.filter((call) => !route || !call.route || call.route === route), discs = drawStops(pen, view, calls, other, room);
  const unnumbered = (sites, colour) => sites.map((site) => ({ site, centre: view.pixel(world.sites, site), radius: 5, colour }));
  const named = [...discs.slice(0, MOST_NAMES), ...seen(lost).length <= MOST_NAMES ? unnumbered(lost, PINNED) : []];
  if (data.placesAreSites && seen(unused).length <= MOST_NAMES) named.push(...unnumbered(unused, "#6b757e"));
  drawNames(pen, view, named, room);
  if (data.geographic) drawScale(pen, view);
  return discs;
}

function pixelsOf(view, route) {
  const legs = legsOf(route).map((leg) => view.polyline(project(leg))), angle = GOLDEN_ANGLE * route.number;
  return data.isFleet ? legs.map((leg) => leg.map(([x, y]) => [x + ROUTE_SHIFT * Math.cos(angle), y + ROUTE_SHIFT * Math.sin(angle)])) : legs;
}

// Each sits right of the line, so that a street driven both ways shows both directions.
function drawArrows(pen, view, legs, colour) {
  let due = ARROW_SPACING / 2;
  for (const leg of legs) {
    for (let at = 1; at < leg.length; at++) {
      const [[x, y], [toX, toY]] = [leg[at - 1], leg[at]], length = Math.hypot(toX - x, toY - y);
      const [along, down] = [(toX - x) / length, (toY - y) / length];
      for (; due < length; due += Math.max(ARROW_SPACING, length / 500)) {
        const corner = (ahead, right) => [x + (due + ahead) * along - right * down, y + (due + ahead) * down + right * along];
        if (!view.shows(corner(0, 0))) continue;
        lines(pen, [[corner(7, 0), corner(-5, 7), corner(-3, 0)]], 1, colour);
        pen.fillStyle = colour;
        pen.fill();
      }
      due -= length;
    }
  }
}

// The depot first and then by load, each call that finds room gets a numbered disc; others a dot.
// Where the map is roomy enough, a disc that found none stands aside, with a line to its stop.
function drawStops(pen, view, calls, other, room) {
  const seen = calls.map((call) => ({ ...call, pixel: view.pixel(world.sites, call.site) })).filter(({ pixel }) => view.shows(pixel, 20));
  const heaviest = calls.reduce((most, { load }) => Math.max(most, load), 0) || 1, isDepot = ({ site }) => site === data.depot;
  const largest = Math.max(10, Math.min(18, Math.min(view.width, view.height) / 6 / Math.sqrt(seen.length)));
  const isCrowded = seen.length > MOST_NUMBERS, isRoomy = isPrinting() || view.width * view.height > AREA_PER_MOVED_DISC * seen.length;
  const size = isPrinting() ? PRINTED_DISC : 1;
  seen.sort((a, b) => isDepot(b) - isDepot(a) || b.load - a.load);
  const discs = (isCrowded ? seen.filter(isDepot) : seen).map((call) => {
    const least = call.order > 99 ? 10.5 : 8, radius = size * Math.sqrt(least ** 2 + (largest ** 2 - 64) * call.load / heaviest);
    return { ...call, radius, centre: room.takeAround(call.pixel, radius) };
  });
  for (const disc of isRoomy ? discs : []) disc.centre ??= room.takeNear(disc.pixel, disc.radius, (centre) => view.shows(centre, -disc.radius));
  const placed = discs.filter(({ centre }) => centre);
  for (const { pixel, route } of seen) dots(pen, [pixel], isCrowded ? 1.5 : 3.5, route?.colour ?? RING);
  lines(pen, placed.map(({ pixel, centre }) => [pixel, centre]), 1, TEXT);
  Object.assign(pen, { textAlign: "center", font: `600 ${10 * size}px system-ui, sans-serif` });
  for (const disc of placed) {
    const { site, order, route, centre, radius } = disc, colour = isDepot(disc) ? ACCENT : route.colour;
    if (other && !other.isStop[site]) dots(pen, [centre], radius + 3, GAINED);
    dots(pen, [centre], radius, colour);
    if (!isDepot(disc)) dots(pen, [centre], radius - 1.5 * size, "#fff");
    pen.fillStyle = isDepot(disc) ? "#fff" : colour;
    pen.fillText(order ?? "", centre[0], centre[1] + 0.5);
  }
  return placed;
}

// Earlier names win; one that would cover anything is left to the tooltip.
function drawNames(pen, view, named, room) {
  Object.assign(pen, { textAlign: "left", font: `${isPrinting() ? 10 : 12}px system-ui, sans-serif` });
  const done = new Set();
  for (const { site, centre: [x, y], radius, colour } of named) {
    if (done.has(site)) continue;
    const whole = plainName(site), name = whole.length > 32 ? `${whole.slice(0, 31)}…` : whole;
    const width = pen.measureText(name).width, gap = radius + 2;
    const spot = [[x + gap, y], [x - gap - width, y], [x - width / 2, y - gap - 7], [x - width / 2, y + gap + 7]].find(([left, middle]) =>
      view.shows([left, middle - 7]) && view.shows([left + width, middle + 7]) && room.take(left, middle - 7, width, 14));
    if (spot) haloText(pen, name, ...spot, colour ?? (data.hasNames ? TEXT : "#6b757e"));
    done.add(site);
  }
}

function drawScale(pen, view) {
  const metresPerPixel = EARTH_METRES / Math.cosh(2 * Math.PI * (view.y - 0.5)) / view.scale, metres = roundBelow(110 * metresPerPixel);
  const right = view.width - 12, left = right - metres / metresPerPixel, y = view.height - 10;
  lines(pen, [[[left, y - 4], [left, y], [right, y], [right, y - 4]]], 1, TEXT);
  pen.textAlign = "center";
  haloText(pen, amountText(metres / 1000, "km", 3), (left + right) / 2, y - 9, TEXT);
}

// The boxes on the map that are taken.
class Room {
  #taken = [];

  take(left, top, width, height) {
    if (this.#taken.some(([x, y, right, bottom]) => left < right && x < left + width && top < bottom && y < top + height)) return false;
    return Boolean(this.#taken.push([left, top, left + width, top + height]));
  }

  // The centre, if there is room for a disc.
  takeAround([x, y], radius) {
    return this.take(x - radius, y - radius, 2 * radius, 2 * radius) ? [x, y] : null;
  }

  // The first such centre on a spiral.
  takeNear([x, y], radius, isAllowed) {
    for (let step = 0; step < SPIRAL_STEPS; step++) {
      const distance = radius * Math.sqrt(3 + step / 2), angle = GOLDEN_ANGLE * step;
      const centre = [x + distance * Math.cos(angle), y + distance * Math.sin(angle)];
      if (isAllowed(centre) && this.takeAround(centre, radius)) return centre;
    }
    return null;
  }
}
