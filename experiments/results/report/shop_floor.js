// What a Gantt chart shows of the shop itself: people, setups, closed hours, downtime, now and the loads.

const POOLS_SHOWN = 12;

// A machine's lane is its name. A person's is an object, since a machine may have the same name.
const people = new Map((stored.people ?? []).map(([name, team]) => [name, { name, team }]));
const ambiguous = new Map(stored.ambiguous ?? []); // cells of `resources` in which a name holds " + "
const namesIn = (cell) => ambiguous.get(cell) ?? String(cell).split(" + ");
const peopleOf = (row) => (people.size ? namesIn(row.resources).flatMap((name) => people.get(name) ?? []) : []);
// With several factories, each has its own lane for each machine.
const factoryLanes = new Map((stored.factories ?? []).map((factory) => [factory, new Map(machines.map((name) => [name, { name }]))]));
const machineLanes = factoryLanes.size ? [...factoryLanes.values()].flatMap((lanes) => [...lanes.values()]) : machines;
const machineGroups = stored.factories?.flatMap((factory) => machines.map(() => `Factory ${factory}`)) ?? stored.groups;
const laneOf = (row) => factoryLanes.get(row.factory)?.get(row.machine) ?? row.machine;
const allLanes = [...machines, ...people.values()];
const byLane = (shared = []) => new Map(shared.flatMap(([spells, places]) => places.map((place) => [allLanes[place], spells])));
const [closedHours, downtime] = [byLane(stored.closed), byLane(stored.downtime)];

// The spells, in order, in which a row's machine or one of its people is away while it runs.
function pausesOf(row, hours) {
  const pauses = [];
  for (const lane of [row.machine, ...peopleOf(row)]) {
    const spells = hours.get(lane) ?? [];
    for (let at = spellAfter(spells, row.start); spells[at]?.[0] < row.end; at++) {
      pauses.push([Math.max(row.start, spells[at][0]), Math.min(row.end, spells[at][1])]);
    }
  }
  return pauses.sort((a, b) => a[0] - b[0]);
}

// The stretches of a row's run that lie between some pauses.
function stretchesOf(row, pauses) {
  const stretches = [];
  let time = row.start;
  for (const [from, to] of [...pauses, [row.end, row.end]]) {
    if (from > time) stretches.push([time, from]);
    time = Math.max(time, to);
  }
  return stretches;
}

function describePauses(row) {
  const paused = (hours) => exact(row.end - row.start - sum(stretchesOf(row, pausesOf(row, hours)).map(([from, to]) => to - from)));
  const [all, down] = [paused(closedHours), paused(downtime)];
  if (all <= 1e-9 * row.end) return [];
  if (down <= 1e-9 * row.end) return [`Pauses for ${duration(all)} outside working hours`];
  return [`Pauses for ${duration(all)}${down < all ? `, ${duration(down)} of it` : ""} for downtime`];
}

function drawShopFloor(placed, diagram) {
  const { x, thickness, pitch } = diagram;
  const box = (from, to, top, height) => `M${x(Math.max(from, x.low))},${top}H${x(Math.min(to, x.high))}v${height}H${x(Math.max(from, x.low))}z`;
  // There may be thousands of each, so each kind is one path.
  const layer = (style, name, outlines) => {
    if (!outlines.length) return;
    diagram.bars.append(svg("path", { class: style, d: outlines.join("") }));
    byId("key").prepend(html("span", {}, html("i", { class: style }), name));
  };
  const spellsOf = (hours) =>
    [...hours].filter(([lane]) => diagram.lanes.has(lane)).flatMap(([lane, spells]) =>
      spells.filter(([from, to]) => from < x.high && to > x.low).map(([from, to]) => box(from, to, diagram.edge(lane), pitch)),
    );
  const setups = placed.filter(([, row]) => row.setup_start < row.start);
  layer("setup", "setup", setups.map(([lane, row]) => box(row.setup_start, row.start, diagram.top(lane) + thickness / 4, thickness / 2)));
  const blocked = placed.filter(([, row]) => row.leave > row.end);
  layer("blocked", "blocked", blocked.map(([lane, row]) => box(row.end, row.leave, diagram.top(lane) + 0.375 * thickness, thickness / 4)));
  // Closed hours lie over the bars, so that an operation pales where it pauses, also for the absence of its people.
  const pauses = placed.flatMap(([lane, row]) =>
    peopleOf(row).length ? pausesOf(row, closedHours).map(([from, to]) => box(from, to, diagram.top(lane), thickness)) : [],
  );
  layer("closed", "closed; work pauses", [...spellsOf(closedHours), ...pauses]);
  layer("down", "downtime", spellsOf(downtime));
  if (!stored.now) return;
  diagram.add(svg("path", { class: "now", d: `M${x(stored.now)},0V${diagram.bottom}` }));
  diagram.add(text(x(stored.now) + 4, 6, "now", "start", "name halo"));
}

// A gauge for each lane: the shares of its open time in which it runs and is set up. Pools go below the chart.
function drawLoadsBeside(loads, lanes, diagram) {
  if (!loads) return;
  const [left, length] = [10, isNarrow() ? 0 : 50];
  diagram.arrange(lanes);
  const chart = canvas(left + length + 40, diagram.bottom + 40);
  const fromNow = loads.some((each) => each.since > 0);
  const laneOf = ({ kind, name }) => ({ machine: name, person: people.get(name), unit: people.get(name) })[kind];
  const loadOf = new Map(loads.map((each) => [laneOf(each), each]));
  for (const lane of lanes) {
    const { name, operations, setup, run, open, load } = loadOf.get(lane);
    const y = diagram.top(lane) + diagram.thickness / 2;
    const part = (style, share) => svg("rect", { class: style, x: left, y: y - 4, height: 8, width: length * within(share, 0, 1) });
    const gauge = svg("g", {}, part("idle", 1), part("setup", load), part("run", run / (open || 1)));
    const lines = [name + (fromNow ? ", from now on" : ""), count(operations, "operation"), `Running ${workingTime(run)}`, `In setup ${workingTime(setup)}`, `Working hours ${workingTime(open)}`];
    gauge.onpointermove = gauge.onclick = (event) => showTip(event, lines);
    gauge.onpointerleave = hideTip;
    chart.append(gauge, text(left + length + 38, y, percent(load), "end", "share"));
  }
  chart.append(text(left + length + 38, diagram.bottom + 12, "load", "end", "name"));
  if (fromNow) chart.append(text(left + length + 38, diagram.bottom + 28, length ? "from now on" : "ahead", "end"));
  byId("loads").replaceChildren(chart);
  const pools = ["skill", "tool"].flatMap((kind) => {
    const all = loads.filter((each) => each.kind === kind).sort((a, b) => b.load - a.load);
    const busiest = all.slice(0, POOLS_SHOWN).map(({ name, load }) => `${name} ${percent(load)}`);
    return all.length ? `${all.length > POOLS_SHOWN ? "the busiest " : ""}${kind}s: ${busiest.join(", ")}` : [];
  });
  byId("pools").textContent = pools.length ? `Load${fromNow ? " from now on" : ""} of ${pools.join("; of ")}` : "";
}
