// The front and the convergence charts.

const objectives = data.objectives;
const points = data.points.map((_, place) => place + 1);
const valuesOf = (point) => (point === PRESENT ? data.present : data.points[point - 1]);
const column = (objective, rows = data.points) => rows.map((values) => values[objective]);
const best = objectives.map((_, objective) => least(column(objective)));
const worst = objectives.map((_, objective) => most(column(objective)));
const shortfall = (value, objective) => (value - best[objective]) / (worst[objective] - best[objective] || 1);
const capitalised = (phrase) => phrase[0].toUpperCase() + phrase.slice(1);
const nameOf = (point) => (point === PRESENT ? capitalised(data.presentName) : `Point ${point}`);
const valueText = (value, objective) => withUnit(value, objectives[objective].unit);
const describe = (point) => [
  nameOf(point),
  ...valuesOf(point).map((value, objective) => `${objectives[objective].words}: ${valueText(value, objective)}`),
  ...outcomeOf(point),
];

function outcomeOf(point) {
  const { late_jobs: late, last_end: end } = data.outcomes[point] ?? {};
  const jobs = late === undefined ? [] : [late ? `${count(late, "job")} late` : "no job late"];
  return [...jobs, ...(hasCalendar && end !== undefined ? [`last job ends ${moment(end)}`] : [])];
}

// Which objective each channel shows; undefined where there are too few objectives.
const view = Object.fromEntries(["across", "up", "colour"].slice(0, objectives.length).map((name, at) => [name, at]));
const shade = (share) => `hsl(${222 - 52 * share} 75% ${24 + 36 * share}%)`;
let [positionOf, shownPoints, drawnFor] = [null, [], ""];

// The points that the axes span: those within the limits with the chosen one, or all if none is within them.
function pointsInView(point) {
  const kept = points.filter(allowed);
  return kept.length && kept.length < points.length ? [...kept, ...(allowed(point) ? [] : [point])] : null;
}

function placeRing(point) {
  if (drawnFor !== String([limits, pointsInView(point)])) drawFront(point);
  const [cx, cy] = positionOf(point);
  fill(byId("ring"), { cx, cy }, []);
}

function drawFront(chosenPoint) {
  const [width, height] = [byId("front").clientWidth, view.up === undefined ? 150 : 290];
  const inView = pointsInView(chosenPoint);
  const chart = canvas(width, height + 14);
  drawnFor = String([limits, inView]);
  // The penalties of an infeasible plan would squeeze the front into a corner: such a plan goes on the edge.
  const all = inView?.map(valuesOf) ?? [...data.points, ...(data.penalised ? [] : data.initial)];
  const left = view.up === undefined ? 10 : roomFor(column(view.up, all));
  const x = scaleAround(column(view.across, all), left, width - 10);
  const y = view.up === undefined ? () => 60 : scaleAround(column(view.up, all), height - 40, 24, 45);
  drawX(chart, x, 24, height - 40, objectives[view.across].label);
  if (view.up !== undefined) drawY(chart, y, left, x.to, objectives[view.up].label);
  const position = (values) => [within(x(values[view.across]), left, width - 10), within(y(values[view.up]), 24, height - 40)];
  const isShown = (values) => !inView || String(position(values)) === String([x(values[view.across]), y(values[view.up])]);
  positionOf = (point) => position(valuesOf(point));
  shownPoints = [...points, ...(data.present ? [PRESENT] : [])].filter((point) => isShown(valuesOf(point)));
  const dots = shownPoints.filter((point) => point !== PRESENT);

  if (objectives.length === 2) {
    const steps = dots.map(positionOf).map(([a, b], place) => (place ? `H${a}V${b}` : `M${a},${b}`));
    chart.append(svg("path", { class: "stairs", d: steps.join("") }));
  }
  for (const values of data.initial.filter(isShown)) chart.append(diamond(position(values), 4, "initial"));
  const r = dots.length > 300 ? 3 : dots.length > 60 ? 4 : 5.5;
  for (const point of dots) {
    const [cx, cy] = positionOf(point);
    const style = `point${extents.has(point) ? "" : " hollow"}${allowed(point) ? "" : " beyond"}`;
    const dot = svg("circle", { cx, cy, r, class: style, "data-point": point });
    if (view.colour !== undefined) {
      dot.style.setProperty("--shade", shade(shortfall(valuesOf(point)[view.colour], view.colour)));
    }
    chart.append(dot);
  }
  if (inView) chart.append(text(0, height + 6, `${number(points.filter(allowed).length)} of ${number(points.length)} within your limits`, "start"));
  if (view.colour !== undefined) chart.append(colourKey(x.to));
  if (points.length > 1 && dots.includes(data.balanced)) chart.append(caption(positionOf(data.balanced), "balanced", x, -15));
  if (shownPoints.includes(PRESENT)) {
    const name = data.presentName + (data.penalised ? " (infeasible)" : "");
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
  const nearest = shownPoints.reduce((a, b) => (distance(b) < distance(a) ? b : a));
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
    drawY(chart, y, x.from, x.to, objectives[objective].label + origin);
    const first = values.indexOf(shown[0]);
    const steps = values.map((value, at) => `H${x(evaluations[at])}V${y(value)}`).slice(first);
    chart.append(svg("path", { class: "line", d: `M${x(evaluations[first])},${first ? 20 : y(values[0])}${steps.join("")}` }));
    chart.append(svg("circle", { class: "point", cx: x(evaluations.at(-1)), cy: y(values.at(-1)), r: 4 }));
    cells[objective].append(chart);
  });
}
