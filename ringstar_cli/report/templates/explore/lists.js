// The tables of a ring's stops and of a fleet's routes. Each row has a button, so that keys reach it.
const MOST_ROOMY_ROWS = 50; // a printed list of more has smaller type and fewer columns

function swatch(colour) {
  const dot = Object.assign(document.createElement("i"), { className: "swatch" });
  dot.style.color = colour;
  return dot;
}

function listRow(facts, cells) {
  const row = document.createElement("tr");
  Object.assign(row.dataset, facts);
  for (const cell of cells) row.insertCell().append(cell);
  return row;
}

function rowButton(...content) {
  const button = document.createElement("button");
  button.append(...content);
  return button;
}

// Of a fleet, only the route that is singled out, if one is.
function showStops({ row: ringRow, calls, load, walked, longest }, singled) {
  const { dataset } = element("stops"), key = `${ringRow} ${singled}`;
  if (dataset.listed === key) return; // and a row keeps its focus
  dataset.listed = key;
  const listed = calls.filter(({ route }) => !singled || !route || route.number === singled);
  element("stop-list").classList.toggle("long", listed.length > MOST_ROOMY_ROWS);
  element("stops").replaceChildren(...listed.flatMap(({ site, route, order, load: boarding }) => {
    const walking = load[site] ? [walked[site] / load[site], longest[site]].map(walkText) : ["", ""];
    const row = listRow({ site }, [order ?? "", rowButton(plainName(site) + (site === data.depot && !order ? " (depot)" : "")), loadText(boarding), ...walking]);
    return data.isFleet && order === 1 ? [routeHeading(route), row] : [row];
  }));
}

function routeHeading({ number, colour }) {
  const row = document.createElement("tr"), heading = Object.assign(document.createElement("th"), { colSpan: 3 });
  heading.append(swatch(colour), `Route ${number}`);
  row.append(heading);
  return row;
}

function showRoutes({ routes }, singled) {
  const focused = document.activeElement.closest("#routes tr")?.sectionRowIndex;
  element("routes").replaceChildren(...routes.map(({ number, colour, sites, cost, load }) => {
    const button = rowButton(swatch(colour), `Route ${number}`), stops = sites.filter((site) => site !== data.depot).length;
    button.setAttribute("aria-pressed", number === singled);
    return listRow({ route: number }, [button, stops, outOf(lengthText, cost, data.maxRoute), outOf(loadText, load, data.capacity)]);
  }));
  element("routes").rows[focused ?? -1]?.querySelector("button").focus({ preventScroll: true });
}
