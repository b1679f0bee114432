// The chosen ring as files, with the columns of `ringstar pick`.
function siteRecords({ stops, servedBy, walk, load }) {
  const others = [...servedBy.keys()].filter((place) => !data.placesAreSites || servedBy[place] !== place);
  return [
    ...stops.map((stop, at) => ({
      site: labels[stop], number: stop + 1, role: at ? "stop" : "depot", order: at + 1, assigned_to: labels[stop], walk: 0, load: load[stop],
    })),
    ...others.map((place) => ({
      site: placeName(place), number: place + 1, role: "assigned", order: null, assigned_to: labels[servedBy[place]],
      walk: Number(walk[place].toPrecision(7)), load: null,
    })),
  ];
}

function csvText(ring) {
  // A leading apostrophe keeps a spreadsheet from running a name as a formula.
  const cell = (value) => typeof value !== "string" ? value ?? ""
    : `"${value.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`;
  const rows = siteRecords(ring);
  return "\ufeff" + [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(cell))].join("\n") + "\n";
}

function geoJsonText(ring) {
  const feature = (type, coordinates, properties) => ({ type: "Feature", geometry: { type, coordinates }, properties });
  const places = data.placesAreSites ? arrays.sites : arrays.places, depot = pair(arrays.sites, data.depot);
  const rows = siteRecords(ring).filter(({ order }) => order || places), [ring_cost, assignment_cost] = points[ring.row];
  const position = ({ order, number }) => pair(order ? arrays.sites : places, number - 1);
  const line = legsOf(ring).flatMap((leg) => Array.from({ length: leg.length / 2 }, (_, at) => pair(leg, at)))
    .filter((point, at, all) => String(point) !== String(all[at - 1]));
  const features = [
    feature("LineString", line.length > 1 ? line : [depot, depot], { role: "ring", ring_cost, assignment_cost, stops: ring.stops.length }),
    ...rows.slice(ring.stops.length).map((row) => feature("LineString", [position(row), pair(arrays.sites, ring.servedBy[row.number - 1])],
      { role: "assignment", site: row.site, assigned_to: row.assigned_to, walk: row.walk })),
    ...rows.map((row) => feature("Point", position(row), { name: row.site, ...row })),
  ];
  return JSON.stringify({ type: "FeatureCollection", ...arrays.legs && { attribution: element("credit").textContent }, features });
}

function download(ring, ending, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text]));
  link.download = `ring-${ring.stops.length}-stops.${ending}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
