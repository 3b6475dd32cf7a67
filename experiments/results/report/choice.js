// Which point is chosen, and the controls that change it.

let chosen = data.balanced;
let frame = 0;
const bounds = objectives.map(() => Infinity);
const allowed = (point) => valuesOf(point).every((value, objective) => value <= bounds[objective]);

function choose(point) {
  chosen = point;
  const [cx, cy] = positionOf(point);
  fill(byId("ring"), { cx, cy }, []);
  fill(byId("front"), { "aria-valuenow": point, "aria-valuetext": describe(point).join(", ") }, []);
  const among = point === PRESENT ? "" : ` of ${number(points.length)}`;
  const balanced = point === data.balanced && points.length > 1 ? " · balanced" : "";
  byId("chosen").textContent = nameOf(point) + among + balanced;
  byId("command").style.visibility = point === PRESENT ? "hidden" : "";
  byId("option").textContent = `--point ${point}`;
  byId("download").disabled = !extents.has(point);
  valuesOf(point).forEach((value, objective) => readouts[objective](value));
  // A large schedule waits for the next frame, so that a key held down does not queue up drawings.
  cancelAnimationFrame(frame);
  if (extents.get(point)?.length > 1500) frame = requestAnimationFrame(() => drawSchedule(point));
  else drawSchedule(point);
}

// The rule of Result.pick(at_most=...): the least worst shortfall among the objectives without a bound.
function applyBounds() {
  const open = objectives.map((_, objective) => bounds[objective] === Infinity);
  const ranked = points.filter(allowed).map((point) => {
    const shares = valuesOf(point).map(shortfall);
    const deciding = shares.filter((_, objective) => open[objective] || !open.includes(true));
    return [most(deciding).toFixed(12), sum(shares).toFixed(12), point];
  });
  ranked.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  byId("bounds").textContent = ranked.length ? "" : "No point is within these bounds.";
  drawFront(allowed);
  choose(ranked.length ? ranked[0][2] : chosen);
}

// Move through the allowed points from left to right as they are drawn.
function move(steps) {
  const order = points.filter(allowed).sort((a, b) => valuesOf(a)[view.across] - valuesOf(b)[view.across]);
  const place = within(order.indexOf(chosen) + steps, 0, order.length - 1);
  if (order.length && order[place] !== chosen) choose(order[place]);
}

function change(before, after) {
  if (before === after) return "the same as the present plan";
  const share = before ? ` (${(100 * Math.abs((after - before) / before)).toFixed(1)}%)` : "";
  return `${number(Math.abs(after - before))} ${after < before ? "better" : "worse"}${share} than the present plan`;
}

// Build an objective's row, and return the function that shows a value in it.
function readout(name, objective) {
  const [output, knob, gain] = [html("output", { "aria-live": "off" }), html("i", {}), html("span", {})];
  const input = html("input", { type: "number", step: "any", "aria-label": `${words(name)} at most` });
  input.oninput = () => {
    bounds[objective] = input.value === "" ? Infinity : Number(input.value);
    applyBounds();
  };
  const track = html("span", { class: "track" }, knob);
  const brief = (value) => number(Math.abs(value) < 1 ? Number(value.toPrecision(3)) : value);
  const range = html("span", { class: "range soft" }, brief(best[objective]), track, brief(worst[objective]));
  const trade = points.length > 1 ? [range, html("label", { class: "soft" }, "at most ", input)] : [];
  byId("values").append(html("div", { class: "objective" }, html("span", {}, words(name)), output, trade, gain));
  return (value) => {
    const before = data.present?.[objective];
    output.textContent = number(value);
    knob.style.left = `${100 * within(shortfall(value, objective), 0, 1)}%`;
    gain.textContent = data.present ? change(before, value) : "";
    gain.className = `change ${value < before ? "better" : value > before ? "warning" : "soft"}`;
  };
}

function axisChooser(channel) {
  const select = html("select", {}, objectives.map((name) => html("option", {}, words(name))));
  select.selectedIndex = view[channel];
  select.onchange = () => {
    view[channel] = select.selectedIndex;
    redraw();
  };
  return html("label", { class: "soft" }, `${channel} `, select);
}

function download() {
  const file = new Blob([csvOf(rowsOf(chosen))], { type: "text/csv" });
  const name = chosen === PRESENT ? "present-plan.csv" : `schedule-point-${chosen}.csv`;
  html("a", { href: URL.createObjectURL(file), download: name }).click();
}

function onKey(event) {
  const busy = event.target.closest("input, select, #picture, #table");
  if (busy || event.altKey || event.ctrlKey || event.metaKey) return;
  // These would scroll the page, so they step only while the front has the focus.
  const onFront = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10, Home: -Infinity, End: Infinity };
  const steps = { ArrowLeft: -1, ArrowRight: 1, ...(event.target === byId("front") && onFront) }[event.key];
  if (!steps) return;
  event.preventDefault();
  move(steps);
}

function redraw() {
  drawFront(allowed);
  drawConvergence();
  choose(chosen);
}

const readouts = objectives.map(readout);
if (objectives.length > 2) byId("axes").append(...Object.keys(view).map(axisChooser));
byId("rows").open = stored.kind === "table";
byId("rows").ontoggle = () => drawTable(rowsOf(chosen));
byId("front").onclick = (event) => choose(pointNear(event) ?? chosen);
byId("front").onpointermove = (event) => showTip(event, pointNear(event) === null ? null : describe(pointNear(event)));
byId("front").onpointerleave = (event) => showTip(event, null);
byId("previous").onclick = () => move(-1);
byId("next").onclick = () => move(1);
byId("balanced").onclick = () => choose(data.balanced);
byId("present").onclick = () => choose(PRESENT);
byId("download").onclick = download;
byId("zoom").oninput = () => choose(chosen);
addEventListener("keydown", onKey);
addEventListener("resize", redraw);
redraw();
