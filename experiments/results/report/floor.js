// What a Gantt chart shows of the shop itself: setups, closed hours, the present moment and the loads.

const closedHours = new Map((stored.closed ?? []).flatMap(([spells, sharing]) => sharing.map((each) => [each, spells])));
const overlap = (row, [from, to]) => Math.max(0, Math.min(to, row.end) - Math.max(from, row.start));
const pauseOf = (row) => exact(sum((closedHours.get(row.machine) ?? []).map((spell) => overlap(row, spell))));

function drawFloor(rows, sheet) {
  const { x, thickness, pitch } = sheet;
  const box = (from, to, top, height) => `M${x(from)},${top}H${x(Math.min(to, x.high))}v${height}H${x(from)}z`;
  // There may be thousands of each, so each kind is one path.
  const layer = (style, name, outlines) => {
    if (!outlines.length) return;
    sheet.bars.append(svg("path", { class: style, d: outlines.join("") }));
    byId("key").prepend(html("span", {}, html("i", { class: style }), name));
  };
  const setups = rows.filter((row) => row.setup_start < row.start);
  layer("setup", "setup", setups.map((row) => box(row.setup_start, row.start, sheet.top(row.machine) + thickness / 4, thickness / 2)));
  // Closed hours lie over the bars, so that an operation pales where it pauses.
  const closed = [...closedHours].flatMap(([machine, spells]) =>
    spells.filter(([from, to]) => from < x.high && to > x.low).map(([from, to]) => box(from, to, sheet.edge(machine), pitch)),
  );
  layer("closed", "closed; work pauses", closed);
  if (!stored.now) return;
  sheet.add(svg("path", { class: "now", d: `M${x(stored.now)},0V${sheet.bottom}` }));
  sheet.add(text(x(stored.now) + 4, 6, "now", "start", "name halo"));
}

// A gauge for each machine: the shares of its open time in which it runs and is set up.
function drawLoadsBeside(loads, sheet) {
  if (!loads) return;
  const [left, length] = [10, innerWidth < 700 ? 0 : 50];
  sheet.arrange(machines);
  const chart = canvas(left + length + 40, sheet.bottom + 22);
  for (const { machine, operations, setup, run, open, load } of loads) {
    const y = sheet.top(machine) + sheet.thickness / 2;
    const part = (style, share) => svg("rect", { class: style, x: left, y: y - 4, height: 8, width: length * Math.min(1, share) });
    const gauge = svg("g", {}, part("idle", 1), part("setup", load), part("run", run / (open || 1)));
    const lines = [`Machine ${machine}`, `${number(operations)} operations`, `Running ${number(run)}`, `In setup ${number(setup)}`, `Open ${number(open)}`];
    gauge.onpointermove = (event) => showTip(event, lines);
    gauge.onpointerleave = (event) => showTip(event, null);
    chart.append(gauge, text(left + length + 38, y, percent(load), "end", "share"));
  }
  chart.append(text(left + length + 38, sheet.bottom + 12, "load", "end", "name"));
  byId("loads").replaceChildren(chart);
}
