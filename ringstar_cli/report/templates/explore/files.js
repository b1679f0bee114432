// The chosen ring as the files of `ringstar pick`: see files.py and map_files.py.
const AXES = data.geographic ? ["longitude", "latitude"] : ["x", "y"];
const WHOLE_COLUMNS = ["number", "route", "order"];
const reported = (value, digits = 13) => (Number.isFinite(value) ? Number(value.toPrecision(digits)) : null);
const reportedWalk = (value) => reported(value, walkValues ? 13 : 7);

function positionOf(flat, index) {
  return data.hasCoordinates ? Object.fromEntries(AXES.map((name, axis) => [name, flat?.[2 * index + axis] ?? null])) : {};
}

function callRecords({ calls }) {
  const listed = new Set();
  return calls.map(({ site, route, order, load, leg, total }) => {
    const isFirst = !listed.has(site);
    listed.add(site);
    return {
      site: labels[site], number: site + 1, role: site === data.depot ? "depot" : "stop",
      ...data.isFleet && { route: route?.number }, order, assigned_to: labels[site], assignment_cost: 0,
      ...weights && { weight: data.placesAreSites && isFirst ? weights[site] : null },
      ...positionOf(arrays.sites, site), walk: 0, load: reported(load),
      leg_cost: reported(arrays.legCosts[leg]), running_cost: reported(total),
      ...arrays.legMetres && { leg_km: reported(arrays.legMetres[leg] / 1000) },
    };
  });
}

// In the order of their stops; those without one come last.
function placeRecords({ stops: distinct, calls, isStop, servedBy, walk }) {
  const stops = data.isFleet ? distinct : calls.map(({ site }) => site);
  const orders = new Map(stops.map((site, at) => [site, at])), orderOf = (place) => orders.get(servedBy[place]) ?? stops.length;
  const places = [...servedBy.keys()].filter((place) => !data.placesAreSites || !isStop[place]).sort((a, b) => orderOf(a) - orderOf(b));
  return places.map((place) => {
    const isCovered = walk[place] <= coverLimit, weight = weightOf(place);
    return {
      site: placeName(place), number: place + 1, role: isCovered ? "assigned" : "not covered", assigned_to: labels[servedBy[place]],
      assignment_cost: data.cover === null ? reportedWalk(weight * walk[place]) : isCovered ? 0 : reported(weight),
      ...weights && { weight }, ...positionOf(data.placesAreSites ? arrays.sites : arrays.places, place), walk: reportedWalk(walk[place]),
    };
  });
}

// As Python writes it. A leading apostrophe keeps a spreadsheet from running a name as a formula.
function csvCell(value, column) {
  if (typeof value === "number") {
    if (Number.isInteger(value)) return WHOLE_COLUMNS.includes(column) ? value : `${value}.0`;
    return Math.abs(value) < 1e-4 ? value.toExponential().replace(/-(\d)$/, "-0$1") : value;
  }
  const isFormula = /^(\s*[=+\-@]|[\t\r])/.test(value) && !/^(-|[+-]?\d+(\.\d+)?%?)$/.test(value), text = isFormula ? `'${value}` : value ?? "";
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csvText(ring) {
  const records = [...callRecords(ring), ...placeRecords(ring), ...data.leftOut.map((site) => ({ site, role: "left out" }))];
  const columns = Object.keys(records[0]), rows = records.map((record) => columns.map((column) => csvCell(record[column], column)));
  const text = `${[columns, ...rows].join("\n")}\n`;
  return /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text;
}

function geoJsonText(ring) {
  const feature = (type, coordinates, properties) => ({ type: "Feature", geometry: { type, coordinates }, properties });
  const position = (record) => AXES.map((name) => record[name]), places = placeRecords(ring).filter(({ longitude }) => longitude !== null);
  const [ring_cost, assignment_cost] = points[ring.row], { mean, longest } = knownWalks(ring), depot = pair(arrays.sites, data.depot);
  const totals = { ring_cost, assignment_cost, stops: ring.stops.length, mean_walk: mean, longest_walk: longest };
  const line = (route, facts) => {
    const along = legsOf(route).flatMap((leg) => Array.from({ length: leg.length / 2 }, (_, at) => pair(leg, at)))
      .filter((point, at, all) => String(point) !== String(all[at - 1]));
    return feature("LineString", along.length > 1 ? along : [along[0] ?? depot, along[0] ?? depot], { role: "ring", ...facts });
  };
  const ofRoute = ({ number, sites, load, cost }) =>
    ({ route: number, stops: sites.filter((site) => site !== data.depot).length, load: reported(load), cost: reported(cost) });
  const features = [
    ...data.isFleet ? ring.routes.map((route) => line(route, ofRoute(route))) : [line(ring.routes[0] ?? { legs: [] }, totals)],
    ...places.filter(({ role }) => role === "assigned").map((place) => {
      const { site, assigned_to, assignment_cost, walk, number } = place;
      return feature("LineString", [position(place), pair(arrays.sites, ring.servedBy[number - 1])], { role: "assignment", site, assigned_to, assignment_cost, walk });
    }),
    ...[...callRecords(ring), ...places].map((record) => feature("Point", position(record), { name: record.site, ...record })),
  ];
  const credit = arrays.legMetres && { attribution: element("credit").textContent };
  return JSON.stringify({ type: "FeatureCollection", ...credit, ...data.isFleet && { plan: totals }, features });
}

// Such as loop-from-station-ring-212-44.11-min.csv.
function download({ row }, ending, text) {
  const link = document.createElement("a"), name = `${data.title.slice(0, 60)} ${ringName(row)} ${lengthText(points[row][0])}`;
  link.href = URL.createObjectURL(new Blob([text]));
  link.download = `${name.toLowerCase().replaceAll(",", "").match(/[\p{L}\p{M}\p{N}]+(\.\d+)?/gu).join("-")}.${ending}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
