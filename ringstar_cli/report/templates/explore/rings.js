// Any ring of the page worked out in full, and measures of it.
const NO_STOP = -1;
const weightOf = (place) => (weights ? weights[place] : 1);
const coverLimit = data.cover === null ? Number.MAX_VALUE : withSlack(data.cover);

// A limit on the walks with room for rounding, as in Python; or rounded like them, if they are.
function withSlack(walk) {
  const [atZero, atOne] = data.slack;
  return walkValues ? atZero + walk * (atOne - atZero) : Math.fround(walk);
}

function ringAt(row) {
  const isStop = new Uint8Array(labels.length), routes = routesAt(row), stops = [];
  for (const site of [data.depot, ...routes.flatMap(({ sites }) => sites)]) {
    if (!isStop[site]) stops.push(site);
    isStop[site] = 1;
  }
  if (!data.leavesDepot) stops.push(stops.shift());
  const ring = { row, routes, stops, isStop, ...assignment(isStop) };
  return { ...ring, calls: data.isFleet ? fleetCalls(ring) : ringCalls(ring) };
}

// Each has its legs, and its sites from end to end. Only a fleet is parted at the depot.
function routesAt(row) {
  const routes = [];
  let isNew = true;
  for (const leg of driven[row]) {
    const [from, to] = pair(arrays.legs, leg);
    if (isNew || (data.isFleet && from === data.depot)) {
      routes.push({ number: routes.length + 1, colour: data.routeColours[routes.length % data.routeColours.length], legs: [], sites: [from] });
    }
    routes.at(-1).legs.push(leg);
    routes.at(-1).sites.push(to);
    isNew = data.isFleet && to === data.depot;
  }
  return routes;
}

// Each place's stop and walk; each stop's load, and the sum and the longest of the walks to it.
function assignment(isStop) {
  const servedBy = new Int16Array(placeCount).fill(NO_STOP), walk = new Float64Array(placeCount).fill(Infinity);
  const [load, walked, longest] = [0, 0, 0].map(() => new Float64Array(labels.length));
  for (let place = 0, first = 0; place < placeCount; first += counts[place++]) {
    let at = first;
    const end = first + counts[place], servesItself = data.placesAreSites && isStop[place];
    while (!servesItself && at < end && !isStop[candidates[at]]) at++;
    if (!servesItself && at === end) continue;
    const stop = servedBy[place] = servesItself ? place : candidates[at], weight = weightOf(place);
    walk[place] = servesItself ? 0 : walks[at];
    if (walk[place] > coverLimit) continue;
    load[stop] += weight;
    walked[stop] += weight * walk[place];
    longest[stop] = Math.max(longest[stop], walk[place]);
  }
  return { servedBy, walk, load, walked, longest };
}

// A call is one vehicle at one stop, with the leg that leaves it and the route's total after both.
// The route gets its load and cost on the way.
function callsAlong(route, boardingAt) {
  Object.assign(route, { load: 0, cost: 0 });
  const calls = route.sites.map((site, at) => {
    const load = boardingAt(site), leg = route.legs[at];
    route.load += load;
    route.cost += arrays.stopCosts[site] + data.boardingCost * load + (arrays.legCosts[leg] ?? 0);
    return { site, route, load, leg, total: route.cost };
  });
  return data.leavesDepot && data.returns ? calls.slice(0, -1) : calls;
}

// The present loop may call at a stop twice. Its people are counted at the first call.
function ringCalls({ routes: [route], load }) {
  const waiting = load.slice(), calls = route ? callsAlong(route, () => 0) : [{ site: data.depot, total: 0 }];
  return calls.map((call, at) => {
    const boarding = waiting[call.site];
    waiting[call.site] = 0;
    return { ...call, order: at + 1, load: boarding };
  });
}

// The depot is listed once, with no route and no order.
function fleetCalls({ row, routes, load }) {
  const boarding = boardings[row].values(), depot = { site: data.depot, load: load[data.depot], total: 0 };
  const calls = routes.flatMap((route) => callsAlong(route, (site) => (site === data.depot ? 0 : boarding.next().value))
    .filter(({ site }) => site !== data.depot).map((call, at) => ({ ...call, order: at + 1 })));
  return data.leavesDepot ? [depot, ...calls] : [...calls, depot];
}

// A route's legs in travel order, each along the streets where its path is known.
function legsOf({ legs }) {
  return legs.map((leg) => (paths[leg]?.length ? paths[leg] : pair(arrays.legs, leg).flatMap((site) => pair(arrays.sites, site))));
}

// The mean and the longest walk, of the places that have one.
function knownWalks({ walk }) {
  let sum = 0, total = 0, longest = 0;
  for (let place = 0; place < placeCount; place++) {
    if (walk[place] === Infinity) continue;
    sum += weightOf(place) * walk[place];
    total += weightOf(place);
    longest = Math.max(longest, walk[place]);
  }
  return { mean: sum / (total || 1), longest };
}

function shareWithin({ walk }, reach) {
  const limit = withSlack(reach);
  let within = 0;
  for (let place = 0; place < placeCount; place++) if (walk[place] <= limit) within += weightOf(place);
  return within / (data.wholeWeight || 1);
}

// The weight that walks less with one ring than with another, and the mean saving where it is known.
function gainOver(ring, other) {
  let weight = 0, known = 0, saved = 0;
  for (let place = 0; place < placeCount; place++) {
    if (ring.walk[place] >= other.walk[place]) continue;
    weight += weightOf(place);
    if (other.walk[place] === Infinity) continue;
    known += weightOf(place);
    saved += weightOf(place) * (other.walk[place] - ring.walk[place]);
  }
  return { weight, mean: saved / known };
}
