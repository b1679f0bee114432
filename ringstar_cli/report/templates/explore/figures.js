// A ring's figures, beside those of the pinned one, and what changes between the two.
const MOST_CHANGES = 60; // stops named as gained, and as lost
const FIGURE_TEXTS = {
  "ring-cost": lengthText, "route-count": loadText, "stop-count": loadText, "mean-walk": walkText, "longest-walk": walkText,
  share: shareText, "assignment-cost": (value) => amountText(value, "", 5),
};

function figuresOf(ring, reach) {
  const [length, assignment] = points[ring.row].map((cost) => cost ?? Infinity);
  const { mean, longest } = knownWalks(ring);
  return {
    "ring-cost": length,
    "route-count": ring.routes.length,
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
  element("chosen-name").textContent = capitalised(ringName(ring.row)) + (pinned || ring.row === LOOP_ROW ? "" : ` of ${loadText(data.total)}`);
  element("pinned-name").textContent = pinned?.row === LOOP_ROW ? "Your loop" : "Pinned";
  element("reach-text").textContent = reach;
  for (const [id, text] of Object.entries(FIGURE_TEXTS)) {
    element(id).textContent = text(own[id]) + (id === "stop-count" ? ` of ${loadText(labels.length)}` : "");
    element(`pinned-${id}`).textContent = pinned ? text(other[id]) : "";
    element(`change-${id}`).textContent = pinned ? changeText(id, own[id] - other[id]) : "";
  }
}

function showChange(ring, other) {
  element("change").hidden = !other;
  if (!other) return;
  const [gain, loss] = [gainOver(ring, other), gainOver(other, ring)];
  const by = ({ mean }) => (mean ? ` (by ${walkText(mean)} on average)` : "");
  const amount = ({ weight }) => (data.weightName === "floor area" ? shareText(weight / data.totalWeight) : loadText(weight));
  const whole = { "floor area": "the floor area", weight: `a weight of ${loadText(data.totalWeight)}` }[data.weightName];
  element("change-walks").textContent = !gain.weight && !loss.weight ? "Nobody's walk changes." :
    `Of ${whole ?? `${loadText(data.totalWeight)} ${data.weightName}`}, ${amount(gain)} would walk less${by(gain)} and ${amount(loss)} farther${by(loss)}.`;
  for (const [id, one, another] of [["gained", ring, other], ["lost", other, ring]]) {
    const names = one.stops.filter((site) => !another.isStop[site]).map((site) => labels[site]);
    const more = names.length > MOST_CHANGES ? ` and ${names.length - MOST_CHANGES} more` : "";
    const heading = Object.assign(document.createElement("b"), { textContent: `Stops ${id} (${names.length}):` });
    element(id).replaceChildren(heading, ` ${names.slice(0, MOST_CHANGES).join(", ") || "none"}${more}`);
  }
}
