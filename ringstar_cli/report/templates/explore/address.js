// The reader's choice in the page's address, so that a reload or a link gives it back.
// Browsers refuse very many changes of the address, so after a burst they are spaced out.
const ADDRESS_MILLISECONDS = 400, ADDRESS_BURST = 20;
let addressBusyUntil = 0, addressTimer = null;

const rowKey = (row) => (row === LOOP_ROW ? "loop" : String(numberOf(row)));

function writeAddress(choice) {
  const { row, pin, reach, route, isByChange } = choice, now = performance.now();
  const facts = { ring: rowKey(row), pin: pin === null ? "none" : rowKey(pin), within: reach, ...route && { route }, ...!isByChange && { colour: "walk" } };
  const hash = `#${new URLSearchParams(facts)}`;
  clearTimeout(addressTimer);
  if (hash === location.hash) return;
  if (addressBusyUntil - now > ADDRESS_BURST * ADDRESS_MILLISECONDS) {
    addressTimer = setTimeout(writeAddress, ADDRESS_MILLISECONDS, choice);
    return;
  }
  addressBusyUntil = Math.max(addressBusyUntil, now) + ADDRESS_MILLISECONDS;
  history.replaceState(null, "", hash);
}

// What the address lacks, or this page has not, is as the page opens.
function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1)), reach = parseFloat(given.get("within"));
  const rowFor = (name) => [...points.keys()].find((row) => rowKey(row) === given.get(name));
  return {
    row: rowFor("ring") ?? data.start,
    pin: rowFor("pin") ?? (data.hasLoop && given.get("pin") !== "none" ? LOOP_ROW : null),
    reach: reach >= 0 && reach < Infinity ? reach : data.reach,
    route: (data.isFleet && parseInt(given.get("route"))) || null,
    isByChange: given.get("colour") !== "walk",
  };
}
