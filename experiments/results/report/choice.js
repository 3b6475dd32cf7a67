// Which point is chosen, and the controls that change it.

let chosen = data.balanced;
let frame = 0;

function choose(point, how = {}) {
  chosen = point;
  show();
  remember({ point, ...how.changes }, how);
}

function show() {
  const point = chosen;
  placeRing(point);
  fill(byId("front"), { "aria-valuenow": point, "aria-valuetext": describe(point).join(", ") }, []);
  const among = point === PRESENT ? "" : ` of ${number(points.length)}`;
  const [hasLimits, suggested] = [limited().length > 0, bestWithinLimits()];
  const role = point !== suggested || points.length === 1 ? "" : hasLimits ? " · best within your limits" : " · balanced";
  byId("chosen").textContent = nameOf(point) + among + role;
  byId("outcome").textContent = outcomeOf(point).join(" · ");
  byId("bounds").textContent = explainLimits(point);
  byId("balanced").textContent = hasLimits ? "Best within limits" : points.length > 1 ? "Balanced" : "Best found";
  byId("balanced").disabled = suggested === undefined;
  byId("clear").hidden = !hasLimits;
  byId("command").style.visibility = point === PRESENT ? "hidden" : "";
  byId("option").textContent = `--point ${point}`;
  byId("download").disabled = !extents.has(point);
  valuesOf(point).forEach((value, objective) => readouts[objective].show(value));
  // A large schedule waits for the next frame, so that a key held down does not queue up drawings.
  cancelAnimationFrame(frame);
  if (extents.get(point)?.length > 1500 && !isPrinting()) frame = requestAnimationFrame(() => drawSchedule(point));
  else drawSchedule(point);
}

function readLimits() {
  readouts.forEach(({ input }, objective) => (limits[objective] = input.value === "" ? Infinity : Number(input.value)));
  return Object.fromEntries(readouts.map(({ input }, objective) => [limitKey(objective), input.value]));
}

// Move through the allowed points from left to right as they are drawn.
function move(steps, how) {
  const order = points.filter(allowed).sort((a, b) => valuesOf(a)[view.across] - valuesOf(b)[view.across]);
  const place = within(order.indexOf(chosen) + steps, 0, order.length - 1);
  if (order.length && order[place] !== chosen) choose(order[place], how);
}

function change(before, after, objective) {
  if (before === after) return `the same as the ${data.presentName}`;
  const share = before ? ` (${(100 * Math.abs((after - before) / before)).toFixed(1)}%)` : "";
  return `${valueText(Math.abs(after - before), objective)} ${after < before ? "better" : "worse"}${share} than the ${data.presentName}`;
}

// Build an objective's row. Return the field of its limit, and the function that shows a value in it.
function readout({ words: name, unit, isTime }, objective) {
  const [output, knob, gain] = [html("output", { "aria-live": "off" }), html("i", {}), html("span", {})];
  const inHours = html("span", { class: "soft hours" });
  const input = html("input", { type: "number", step: "any", placeholder: " ", "aria-label": `${name} at most` });
  let isTyping = false;
  input.onblur = () => (isTyping = false);
  input.oninput = () => {
    const [changes, amend] = [readLimits(), isTyping];
    isTyping = true;
    choose(bestWithinLimits() ?? chosen, { changes, amend });
  };
  const track = html("span", { class: "track" }, knob);
  const brief = (value) => number(Math.abs(value) < 1 ? Number(value.toPrecision(3)) : value);
  const range = html("span", { class: "range soft" }, brief(best[objective]), track, brief(worst[objective]));
  const trade = points.length > 1 ? [range, html("label", { class: "soft" }, "at most ", input, ` ${unit}`)] : [];
  const value = html("span", { class: "value" }, output, ` ${unit}`);
  byId("values").append(html("div", { class: "objective" }, html("span", {}, `${name} `, inHours), value, trade, gain));
  const showValue = (after) => {
    const before = data.present?.[objective];
    output.textContent = number(after);
    inHours.textContent = isTime && unitSeconds && unitSeconds < 3600 && after * unitSeconds >= 3600 ? `(${workingTime(after)})` : "";
    knob.style.left = `${100 * within(shortfall(after, objective), 0, 1)}%`;
    gain.textContent = data.present && chosen !== PRESENT ? change(before, after, objective) : "";
    gain.className = `change ${after < before ? "better" : after > before ? "warning" : "soft"}`;
  };
  return { input, show: showValue };
}

function axisChooser(channel) {
  const select = html("select", {}, objectives.map((each) => html("option", {}, each.words)));
  select.selectedIndex = view[channel];
  select.onchange = () => {
    view[channel] = select.selectedIndex;
    redraw();
  };
  return html("label", { class: "soft" }, `${channel} `, select);
}

function download() {
  const file = new Blob([csvOf(rowsOf(chosen))], { type: "text/csv" });
  const name = chosen === PRESENT ? `${data.presentName.replace(/\W+/g, "-")}.csv` : `schedule-point-${chosen}.csv`;
  html("a", { href: URL.createObjectURL(file), download: name }).click();
}

function onKey(event) {
  const busy = event.target.closest("input:not([type=checkbox]), select, #picture, .scroll");
  if (busy || event.altKey || event.ctrlKey || event.metaKey) return;
  // These would scroll the page, so they step only while the front has the focus.
  const onFront = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10, Home: -Infinity, End: Infinity };
  const steps = { ArrowLeft: -1, ArrowRight: 1, ...(event.target === byId("front") && onFront) }[event.key];
  if (!steps) return;
  event.preventDefault();
  move(steps, { amend: event.repeat });
}

function redraw() {
  drawFront(chosen);
  drawConvergence();
  drawHopeless();
  show();
}

// Set the controls to what the address says. What this page does not have is left out.
function followAddress() {
  readAddress();
  readouts.forEach(({ input }, objective) => {
    const limit = parseFloat(settings[limitKey(objective)]);
    input.value = Number.isFinite(limit) ? limit : "";
  });
  readLimits();
  for (const select of ["job", "factory", "machine", "person"].map(byId).filter(Boolean)) {
    select.value = settings[select.id] ?? "";
    settings[select.id] = select.value ||= "";
  }
  if (!hasCalendar || !/^\d{4}-\d\d-\d\d$/.test(settings.day)) settings.day = "";
  const point = /^\d+$/.test(settings.point) ? Number(settings.point) : NaN;
  chosen = valuesOf(point) ? point : (bestWithinLimits() ?? data.balanced);
  if (Object.keys(FILTERS).some((name) => settings[name])) byId("rows").open = true;
  redraw();
}

// Paper has a width of its own, for which all is drawn again.
function setPrinting(printing) {
  document.body.classList.toggle("printing", printing);
  redraw();
}

const readouts = objectives.map(readout);
if (objectives.length > 2) byId("axes").append(...Object.keys(view).map(axisChooser));
byId("rows").open = stored.kind === "table";
byId("rows").ontoggle = () => drawTable(rowsOf(chosen));
for (const name in FILTERS) {
  byId(name).onchange = () => {
    remember({ [name]: byId(name).value });
    drawTable(rowsOf(chosen));
  };
}
byId("front").onclick = (event) => choose(pointNear(event) ?? chosen);
byId("front").onpointermove = (event) => showTip(event, pointNear(event) === null ? null : describe(pointNear(event)));
byId("front").onpointerleave = hideTip;
byId("previous").onclick = () => move(-1);
byId("next").onclick = () => move(1);
byId("balanced").onclick = () => choose(bestWithinLimits());
byId("present").onclick = () => choose(PRESENT);
byId("clear").onclick = () => {
  for (const { input } of readouts) input.value = "";
  choose(chosen, { changes: readLimits() });
};
byId("download").onclick = download;
byId("zoom").oninput = byId("fold").onchange = byId("people").onchange = show;
addEventListener("keydown", onKey);
addEventListener("resize", redraw);
addEventListener("popstate", followAddress);
addEventListener("beforeprint", () => setPrinting(true));
addEventListener("afterprint", () => setPrinting(false));
followAddress();
