// A ring's figures in words, with the digits of problem/wording.py.
function numberText(value, digits) {
  const isWhole = Number.isInteger(value) || Math.abs(value) >= 10 ** (digits - 1);
  return value.toLocaleString("en", isWhole ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits });
}

function amountText(value, unit, digits) {
  if (!Number.isFinite(value)) return "–";
  if (unit === "km" && value < 1) return `${numberText(Math.round(1000 * value), digits)} m`;
  return `${numberText(value, digits)} ${unit}`.trim();
}

const lengthText = (value) => amountText(value, data.unit, data.unit ? 4 : 5);
const walkText = (value) => amountText(value, data.walkUnit, 3);
const loadText = (value) => numberText(value, 4);
// Rounding never turns "nearly everyone" into everyone.
const shareText = (value) => `${(value < 1 - 1e-9 ? Math.min(99.9, 100 * value) : 100).toFixed(1)}%`;

const FIGURE_TEXTS = {
  "ring-cost": lengthText, "stop-count": loadText, "mean-walk": walkText, "longest-walk": walkText,
  share: shareText, "assignment-cost": (value) => amountText(value, "", 5),
};

function figuresOf(ring, reach) {
  const [length, assignment] = points[ring.row].map((cost) => cost ?? Infinity);
  const { mean, longest } = knownWalks(ring);
  return {
    "ring-cost": length,
    "stop-count": ring.stops.length,
    "mean-walk": data.cover === null ? assignment / (data.totalWeight || 1) : mean,
    "longest-walk": assignment === Infinity ? Infinity : longest,
    share: shareWithin(ring, reach),
    "assignment-cost": assignment,
  };
}

function changeText(id, change) {
  if (!Number.isFinite(change)) return "–";
  const size = id === "share" ? `${(100 * Math.abs(change)).toFixed(1)} pts` :
    FIGURE_TEXTS[id](id === "ring-cost" && data.unit ? Number(Math.abs(change).toPrecision(3)) : Math.abs(change));
  return change ? (change > 0 ? "+" : "−") + size : "same";
}

function showFigures(ring, pinned, reach) {
  const [own, other] = [ring, pinned].map((each) => each && figuresOf(each, reach));
  element("figures").classList.toggle("compares", Boolean(pinned));
  element("pinned-name").textContent = pinned?.row === data.shown ? "Your loop" : "Pinned";
  for (const [id, text] of Object.entries(FIGURE_TEXTS)) {
    element(id).textContent = text(own[id]) + (id === "stop-count" ? ` of ${loadText(labels.length)}` : "");
    element(`pinned-${id}`).textContent = pinned ? text(other[id]) : "";
    element(`change-${id}`).textContent = pinned ? changeText(id, own[id] - other[id]) : "";
  }
}

function showStops({ stops, load, walked, longest }) {
  element("stops").replaceChildren(...stops.map((stop, at) => {
    const row = document.createElement("tr");
    const walking = load[stop] ? [walked[stop] / load[stop], longest[stop]].map(walkText) : ["", ""];
    for (const text of [at + 1, labels[stop], loadText(load[stop]), ...walking]) row.insertCell().textContent = text;
    return row;
  }));
}

function siteTip({ stops, load }, site) {
  const order = stops.indexOf(site);
  return `${labels[site]}: ${order < 0 ? "not on this ring" : `${order ? `stop ${order + 1}` : "the depot"}, load ${loadText(load[site])}`}`;
}

function placeTip({ servedBy, walk }, place) {
  const name = data.placeLabels || data.placesAreSites ? placeName(place) : `Place ${placeName(place)}`;
  if (servedBy[place] === NO_STOP) return `${name}: no known walk to a stop`;
  return `${name}: ${walkText(walk[place])} to ${labels[servedBy[place]]}`;
}
