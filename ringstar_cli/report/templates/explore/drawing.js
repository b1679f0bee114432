// Strokes, dots and text on a canvas. Points are in CSS pixels.
const INK = "#0072b2", RING = "#16324f", PINNED = "#b0308f", ACCENT = "#d55e00", MUTED = "#8a939b", TEXT = "#1d2329";
const PINNED_LINE = "#dfa5d0", GAINED = "#3fb950", FADED = "#d9dde0", MARK = "#ffd400";
const PRINT_RATIO = 3; // a canvas's pixels to one of CSS, on paper
const isPrinting = () => document.body.classList.contains("sheet");

function blank(canvas) {
  const ratio = isPrinting() ? PRINT_RATIO : window.devicePixelRatio || 1, pen = canvas.getContext("2d");
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((length) => Math.max(1, Math.round(length * ratio)));
  pen.resetTransform();
  // In print, clearing would also wipe the canvases beneath.
  if (canvas.width !== width || canvas.height !== height || isPrinting()) Object.assign(canvas, { width, height });
  else pen.clearRect(0, 0, width, height);
  pen.scale(ratio, ratio);
  return Object.assign(pen, { font: "12px system-ui, sans-serif", lineJoin: "round", textAlign: "left", textBaseline: "middle" });
}

function dots(pen, pixels, radius, colour) {
  pen.fillStyle = colour;
  for (const [x, y] of pixels) {
    if (radius < 2) { pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius); continue; }
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fill();
  }
}

function lines(pen, polylines, width, colour) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.beginPath();
  for (const line of polylines) line.forEach(([x, y], at) => (at ? pen.lineTo(x, y) : pen.moveTo(x, y)));
  pen.stroke();
}

function circle(pen, [x, y], radius, width, colour) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.stroke();
}

function haloText(pen, text, x, y, colour) {
  Object.assign(pen, { strokeStyle: "#fff", lineWidth: 3, fillStyle: colour });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

// The round number (1, 2 or 5 times a power of ten) at or below a value.
function roundBelow(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number((power * ([5, 2].find((factor) => factor * power <= value) ?? 1)).toPrecision(1));
}
