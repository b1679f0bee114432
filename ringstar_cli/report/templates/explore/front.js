// The front. Where the mean walk or the share covered says more than the assignment cost, it is drawn in that.
const FRONT_MARGIN = { left: 52, right: 18, top: 30, bottom: 42 };
const frontAxis = data.axis ?? { title: "Assignment cost", at_zero: 0, per_cost: 1 };
const inAxes = ([ring, cost]) => [ring, frontAxis.at_zero + frontAxis.per_cost * cost];
const frontPoints = points.slice(0, data.shown).map(inAxes);
const loopPoint = data.hasLoop && !points.at(-1).includes(null) ? inAxes(points.at(-1)) : null;
const chartPoints = loopPoint ? [...frontPoints, loopPoint] : frontPoints;
const frontRanges = [0, 1].map((axis) => {
  const ends = [frontPoints[0], frontPoints.at(-1), loopPoint ?? frontPoints[0]].map((point) => point[axis]);
  const [low, high] = [Math.min(...ends), Math.max(...ends)], room = (high - low || high || 1) / 25;
  return [Math.max(0, low - room), high + room];
});

function frontScale(canvas) {
  const { left, right, top, bottom } = FRONT_MARGIN, [[x0, x1], [y0, y1]] = frontRanges;
  const width = canvas.clientWidth - left - right, height = canvas.clientHeight - top - bottom;
  return ([x, y]) => [left + width * (x - x0) / (x1 - x0), top + height * (y1 - y) / (y1 - y0)];
}

// The row whose dot is nearest to a pointer. The present loop is one of them.
function rowNear(canvas, { offsetX, offsetY }) {
  const distances = chartPoints.map(frontScale(canvas)).map(([x, y]) => Math.hypot(x - offsetX, y - offsetY));
  return distances.reduce((best, distance, at) => (distance < distances[best] ? at : best), 0);
}

// The best row whose ring cost is within a limit, or -1.
function rowWithin(limit) {
  return frontPoints.findLastIndex(([cost]) => cost <= limit);
}

function ticks([low, high]) {
  const step = roundBelow((high - low) / 2.5), first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, count) => (first + count) * step);
}

function drawAxes(pen, pixel) {
  const short = (value) => value.toLocaleString("en", { notation: value < 1e4 ? "standard" : "compact", maximumSignificantDigits: 5 });
  const [xs, ys] = frontRanges.map(ticks), [[x0, x1], [y0, y1]] = frontRanges, [left, bottom] = pixel([x0, y0]);
  lines(pen, [...xs.map((x) => [[x, y0], [x, y1]]), ...ys.map((y) => [[x0, y], [x1, y]])].map((line) => line.map(pixel)), 1, "#e4e7ea");
  pen.fillStyle = TEXT;
  pen.fillText(frontAxis.title, 8, 14);
  pen.textAlign = "center";
  for (const x of xs) pen.fillText(short(x), pixel([x, y0])[0], bottom + 13);
  pen.fillText(data.ringAxis, pixel([(x0 + x1) / 2, y0])[0], bottom + 30);
  pen.textAlign = "right";
  for (const y of ys) pen.fillText(short(y), left - 6, pixel([x0, y])[1]);
}

function drawBound(pen, pixel) {
  const [[x0, x1], [y0, y1]] = frontRanges, [left, top] = pixel([x0, y1]), [right, bottom] = pixel([x1, y0]);
  const bound = data.bound.map(inAxes).map(pixel), steps = frontPoints.map(pixel).flatMap((point, at, all) =>
    (at ? [[point[0], all[at - 1][1]], point] : [point]));
  pen.save();
  pen.beginPath();
  pen.rect(left, top, right - left, bottom - top);
  pen.clip();
  lines(pen, [[...bound, ...steps.reverse()]], 0.01, "#cfe3ef");
  pen.fillStyle = "#cfe3ef";
  pen.fill();
  lines(pen, [bound], 1, MUTED);
  pen.restore();
  pen.textAlign = "right";
  haloText(pen, "Shaded: a better ring may exist", right, 14, INK);
}

let frontPicture = null; // all but the markers, which is kept until the canvas changes its size

function drawFront(canvas, chosen, pinned, previewed) {
  const pen = blank(canvas), pixel = frontScale(canvas), [left, bottom] = pixel([frontRanges[0][0], frontRanges[1][0]]);
  if (frontPicture?.width === canvas.width && frontPicture.height === canvas.height) pen.putImageData(frontPicture, 0, 0);
  else {
    drawAxes(pen, pixel);
    if (data.bound) drawBound(pen, pixel);
    dots(pen, frontPoints.map(pixel), frontPoints.length < 300 ? 2.5 : 1, INK);
    if (loopPoint) {
      const [x, y] = pixel(loopPoint), isRight = x > canvas.clientWidth - 80;
      lines(pen, [[[x - 7, y], [x, y - 7], [x + 7, y], [x, y + 7], [x - 7, y]]], 2, PINNED);
      pen.textAlign = isRight ? "right" : "left";
      haloText(pen, "Your loop", x + (isRight ? -11 : 11), y, PINNED);
    }
    frontPicture = pen.getImageData(0, 0, canvas.width, canvas.height);
  }
  if (chartPoints[pinned]) dots(pen, [pixel(chartPoints[pinned])], 6, PINNED);
  if (chartPoints[chosen]) {
    const [x, y] = pixel(chartPoints[chosen]);
    lines(pen, [[[x, bottom], [x, y], [left, y]]], 1, RING);
    dots(pen, [[x, y]], 7, RING);
  }
  if (chartPoints[previewed] && previewed !== chosen) drawPreview(pen, pixel(chartPoints[previewed]), chartPoints[previewed]);
}

// What a click would choose.
function drawPreview(pen, [x, y], [cost, value]) {
  const valueText = data.cover !== null ? shareText(value / 100) : data.axis ? walkText(value) : amountText(value, "", 5);
  const isRight = x > pen.canvas.clientWidth / 2;
  circle(pen, [x, y], 6, 2, RING);
  pen.textAlign = isRight ? "right" : "left";
  haloText(pen, `${lengthText(cost)}, ${valueText}`, x + (isRight ? -10 : 10), y - 12, TEXT);
}
