// The front and the convergence charts.

const objectives = data.objectives;
const points = data.points.map((_, place) => place + 1);
const valuesOf = (point) => (point === PRESENT ? data.present : data.points[point - 1]);
const column = (objective, rows = data.points) => rows.map((values) => values[objective]);
const best = objectives.map((_, objective) => least(column(objective)));
const worst = objectives.map((_, objective) => most(column(objective)));
const shortfall = (value, objective) => (value - best[objective]) / (worst[objective] - best[objective] || 1);
const nameOf = (point) => (point === PRESENT ? "Present plan" : `Point ${point}`);
const describe = (point) => [
  nameOf(point),
  ...valuesOf(point).map((value, objective) => `${words(objectives[objective])}: ${number(value)}`),
];

// Which objective each channel shows; undefined where there are too few objectives.
const view = Object.fromEntries(["across", "up", "colour"].slice(0, objectives.length).map((name, at) => [name, at]));
const shade = (share) => `hsl(${222 - 52 * share} 75% ${24 + 36 * share}%)`;
let positionOf;

function drawFront(allowed) {
  const [width, height] = [byId("front").clientWidth, view.up === undefined ? 150 : 290];
  const chart = canvas(width, height);
  // The penalties of an infeasible plan would squeeze the front into a corner: such a plan goes on the edge.
  const all = [...data.points, ...(data.penalised ? [] : data.initial)];
  const left = view.up === undefined ? 10 : roomFor(column(view.up, all));
  const x = scaleAround(column(view.across, all), left, width - 10);
  const y = view.up === undefined ? () => 60 : scaleAround(column(view.up, all), height - 40, 24, 45);
  drawX(chart, x, 24, height - 40, words(objectives[view.across]));
  if (view.up !== undefined) drawY(chart, y, left, x.to, words(objectives[view.up]));
  const position = (values) => [within(x(values[view.across]), left, width - 10), within(y(values[view.up]), 24, height - 40)];
  positionOf = (point) => position(valuesOf(point));

  if (objectives.length === 2) {
    const steps = points.map(positionOf).map(([a, b], place) => (place ? `H${a}V${b}` : `M${a},${b}`));
    chart.append(svg("path", { class: "stairs", d: steps.join("") }));
  }
  for (const values of data.initial) chart.append(diamond(position(values), 4, "initial"));
  const r = points.length > 300 ? 3 : points.length > 60 ? 4 : 5.5;
  for (const point of points) {
    const [cx, cy] = positionOf(point);
    const style = `point${extents.has(point) ? "" : " hollow"}${allowed(point) ? "" : " beyond"}`;
    const dot = svg("circle", { cx, cy, r, class: style, "data-point": point });
    if (view.colour !== undefined) {
      dot.style.setProperty("--shade", shade(shortfall(valuesOf(point)[view.colour], view.colour)));
    }
    chart.append(dot);
  }
  if (view.colour !== undefined) chart.append(colourKey(x.to));
  if (points.length > 1) chart.append(caption(positionOf(data.balanced), "balanced", x, -15));
  if (data.present) {
    const name = data.penalised ? "present plan (infeasible)" : "present plan";
    chart.append(diamond(positionOf(PRESENT), 7, "initial present"), caption(positionOf(PRESENT), name, x, 17));
  }
  chart.append(svg("circle", { id: "ring", class: "ring", r: 8 }));
  byId("front").replaceChildren(chart);
}

const diamond = ([x, y], r, style) => svg("path", { class: style, d: `M${x - r},${y}l${r},${-r} ${r},${r} ${-r},${r}z` });

function caption([a, b], label, x, below) {
  const atEdge = a > x.to - 7.5 * label.length;
  return text(a + (atEdge ? -9 : 9), b + below, label, atEdge ? "end" : "start", "name halo");
}

function colourKey(right) {
  const [low, high] = [best[view.colour], worst[view.colour]].map(number);
  const end = right - 7 * high.length - 6;
  const swatch = (_, step) =>
    svg("rect", { x: end - 60 + 6 * step, y: 3, width: 6.5, height: 10, fill: shade(step / 9) });
  return svg("g", {}, text(end - 66, 8, low, "end"), Array.from({ length: 10 }, swatch), text(end + 6, 8, high, "start"));
}

function pointNear(event) {
  const box = byId("front").getBoundingClientRect();
  const distance = (point) => {
    const [x, y] = positionOf(point);
    return Math.hypot(box.left + x - event.clientX, box.top + y - event.clientY);
  };
  const nearest = [...points, ...(data.present ? [PRESENT] : [])].reduce((a, b) => (distance(b) < distance(a) ? b : a));
  return distance(nearest) < 40 ? nearest : null;
}

// The random start is far worse than all that follows, so the axis leaves out the first record and the first
// hundredth of the run, though never the last gain. The line then comes in from above.
function drawConvergence() {
  const { evaluations, best: history } = data.convergence;
  const cells = objectives.map(() => html("div", {}));
  byId("convergence").replaceChildren(...cells);
  const settled = Math.max(1, evaluations.findLastIndex((count) => count <= evaluations.at(-1) / 100));
  history.forEach((values, objective) => {
    const lastGain = values.findLastIndex((value) => value !== values.at(-1));
    const shown = values.slice(lastGain > 0 ? Math.min(settled, lastGain) : -1);
    const chart = canvas(cells[objective].clientWidth, 190);
    const x = scale(0, evaluations.at(-1), roomFor(shown), cells[objective].clientWidth - 10, 70);
    const y = scaleAround(shown, 150, 24, 35);
    const origin = values[0] === shown[0] ? "" : `, from ${number(values[0])} at the start`;
    drawX(chart, x, 24, 150, "evaluations", SHORT.format);
    drawY(chart, y, x.from, x.to, words(objectives[objective]) + origin);
    const first = values.indexOf(shown[0]);
    const steps = values.map((value, at) => `H${x(evaluations[at])}V${y(value)}`).slice(first);
    chart.append(svg("path", { class: "line", d: `M${x(evaluations[first])},${first ? 20 : y(values[0])}${steps.join("")}` }));
    chart.append(svg("circle", { class: "point", cx: x(evaluations.at(-1)), cy: y(values.at(-1)), r: 4 }));
    cells[objective].append(chart);
  });
}
