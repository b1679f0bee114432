// Finding a stop or a place, by pointer or by name, and marking it. A target is { site } or { place }.
const SITE_REACH = 5, PLACE_REACH = 18, FINGER_SLACK = 8, MOST_SUGGESTIONS = 20;
const UNSTRUCK = { ł: "l", ø: "o", đ: "d" }; // Unicode does not count a stroke as an accent

// What is drawn on top wins: a numbered disc, then a site's dot, then a place.
function targetAt(view, discs, { offsetX: x, offsetY: y, pointerType }) {
  const gap = ({ centre, radius }) => Math.hypot(centre[0] - x, centre[1] - y) - radius, slack = pointerType === "touch" ? FINGER_SLACK : 1;
  const [disc] = discs.filter((each) => gap(each) <= slack).sort((a, b) => gap(a) - gap(b));
  if (disc) return { site: disc.site };
  const [site, place] = [world.sites, world.places].map((flat) => view.nearest(flat, x, y));
  if (Math.min(site.distance, place.distance) > PLACE_REACH) return null;
  return site.distance <= Math.max(SITE_REACH + slack, place.distance) ? { site: site.index } : { place: place.index };
}

function placeTitle(place) {
  return data.placeLabels || data.placesAreSites ? placeName(place) : `Place ${placeName(place)}`;
}

// The names that hold a text, with their targets: the exact ones first, and stops before places.
function targetsNamed(text) {
  const folded = (name) => name.normalize("NFD").toLowerCase().replace(/\p{M}/gu, "").replace(/[łøđ]/g, (letter) => UNSTRUCK[letter]);
  targetsNamed.all ??= [
    ...labels.map((name, site) => ({ name, site })),
    ...Array.from({ length: data.placesAreSites ? 0 : placeCount }, (_, place) => ({ name: placeTitle(place), place })),
  ].map((target) => Object.assign(target, { key: folded(target.name) }));
  const wanted = folded(text.trim()), found = wanted ? targetsNamed.all.filter(({ key }) => key.includes(wanted)) : [];
  return [...found.filter(({ key }) => key === wanted), ...found.filter(({ key }) => key !== wanted)].slice(0, MOST_SUGGESTIONS);
}

// Null for a place that cannot be drawn.
function pixelOf(view, { site, place }) {
  if (site !== undefined) return view.pixel(world.sites, site);
  return place < world.places.length / 2 ? view.pixel(world.places, place) : null;
}

function tipText(ring, other, { site, place, fault }) {
  if (fault) return fault;
  if (site === undefined || (data.placesAreSites && !ring.isStop[site])) return placeTip(ring, other, place ?? site);
  if (!ring.isStop[site]) return `${labels[site]}: not on this ${data.kind}`;
  const calls = ring.calls.filter((call) => call.site === site).map(({ route, order }) => (data.isFleet ? `stop ${order} of route ${route?.number}` : `stop ${order}`));
  return `${labels[site]}: ${site === data.depot ? "the depot" : calls.join(" and ")}, load ${loadText(ring.load[site])}`;
}

function placeTip(ring, other, place) {
  const way = ({ servedBy, walk }) => (servedBy[place] === NO_STOP ? "no known walk to a stop" : `${walkText(walk[place])} to ${labels[servedBy[place]]}`);
  return `${placeTitle(place)}: ${way(ring)}${other && other.walk[place] !== ring.walk[place] ? `; before, ${way(other)}` : ""}`;
}

// A circle round the target, a line from a place to its stop, and the tip beside them.
function drawMark(canvas, view, ring, other, discs, target) {
  const tip = element("tip"), pen = canvas.getContext("2d");
  tip.hidden = !target;
  if (!target) return;
  const disc = discs.find(({ site }) => site === target.site), centre = disc?.centre ?? pixelOf(view, target), radius = (disc?.radius ?? 4) + 4;
  const stop = ring.servedBy[data.placesAreSites ? target.place ?? target.site : target.place] ?? NO_STOP;
  if (centre) {
    if (!disc && stop !== NO_STOP) lines(pen, [[centre, view.pixel(world.sites, stop)]], 1.5, TEXT);
    circle(pen, centre, radius, 6, TEXT);
    circle(pen, centre, radius, 3, MARK);
  }
  const [x, y] = centre ?? [0, MAP_MARGIN], text = tipText(ring, other, target);
  if (tip.textContent !== text) tip.textContent = text;
  const below = y + radius + 6, top = below + tip.offsetHeight < view.height ? below : y - radius - 6 - tip.offsetHeight;
  tip.style.left = `${Math.max(4, Math.min(view.width - tip.offsetWidth - 4, x - tip.offsetWidth / 2))}px`;
  tip.style.top = `${Math.max(0, Math.min(view.height - tip.offsetHeight, top))}px`;
}
