// Amounts in words, with the digits of problem/wording.py.
const NUMBER_FORMATS = [0, 1, 2, 3, 4, 5].map((digits) => // 0 for whole numbers; making one is slow
  new Intl.NumberFormat("en", digits ? { maximumSignificantDigits: digits } : { maximumFractionDigits: 0 }));

function numberText(value, digits) {
  const isWhole = Number.isInteger(value) || Math.abs(value) >= 10 ** (digits - 1);
  return NUMBER_FORMATS[isWhole ? 0 : digits].format(value);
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

const outOf = (text, value, limit) => (limit === null ? text(value) : `${text(value)} of ${text(limit)}`);
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const ringName = (row) => (row === LOOP_ROW ? "your loop" : `${data.kind} ${loadText(numberOf(row))}`);
const plainName = (site) => (data.plainNames ?? labels)[site];
