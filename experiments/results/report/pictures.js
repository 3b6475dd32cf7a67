// A picture for each kind of schedule. Each draws on a Diagram, and returns a line that sums the schedule up.

const colours = new Map(stored.colours.map(([name, pairs]) => [name, new Map(pairs)]));
const group = (rows, name) =>
  rows.reduce((groups, row) => {
    if (!groups.has(row[name])) groups.set(row[name], []);
    groups.get(row[name]).push(row);
    return groups;
  }, new Map());
const step = (row) => (row.lot ? `, lot ${row.lot}` : "") + ("operation" in row ? `, operation ${row.operation}` : "");

function lateJobs(rows) {
  const lateBy = [...group(rows, "job")].map(([job, own]) => [job, overrun(most(own.map((row) => row.end)), dueDates.get(job))]);
  return new Map(lateBy.filter(([, time]) => time > 0));
}

function describeOperation(row, lateBy) {
  const due = dueDates.get(row.job);
  return [
    `Job ${row.job}${step(row)}`,
    `Machine ${row.machine}${factoryLanes.size ? ` in factory ${row.factory}` : ""}${row.mode ? `, mode ${row.mode}` : ""}`,
    ...(row.resources ? [`With ${row.resources}`] : []),
    ...(row.setup_start < row.start ? [`Setup from ${moment(row.setup_start)}`] : []),
    `Start ${moment(row.start)}`,
    `End ${moment(row.end)}`,
    ...(row.leave > row.end ? [`Blocks the machine until ${moment(row.leave)}`] : []),
    ...describePauses(row),
    ...(due === undefined ? [] : [`Due ${moment(due)}: ${lateness(lateBy)}`]),
    ...stored.notes.names.filter((name) => row[name] !== "").map((name) => `${name}: ${shorten(String(row[name]), 200)}`),
  ];
}

function drawGantt(rows, diagram, point) {
  const lateBy = lateJobs(rows);
  const staff = byId("people").checked ? [...people.values()] : [];
  const lanes = [...machineLanes, ...staff];
  diagram.begin = Math.min(0, least(rows.map(beginOf)));
  diagram.groups = machineGroups && [...machineGroups, ...staff.map((person) => person.team)];
  diagram.folds = byId("fold").checked && stored.folds?.length ? stored.folds : null;
  drawLoadsBeside(detailOf("loads", point), lanes, diagram);
  const x = diagram.open(lanes, most(rows.map((row) => row.end)), unitSymbol ? `time (${unitSymbol})` : "time");
  // Late jobs go last, so that no neighbour covers their outline.
  const placed = [...rows]
    .sort((a, b) => lateBy.has(a.job) - lateBy.has(b.job))
    .flatMap((row) => [laneOf(row), ...(staff.length ? peopleOf(row) : [])].map((lane) => [lane, row]));
  for (const [lane, row] of placed) {
    const [due, late] = [dueDates.get(row.job), lateBy.get(row.job)];
    const about = { family: "job", label: row.job, style: late ? "late" : "", tip: () => describeOperation(row, late), due, row };
    diagram.bar(lane, row.start, row.end, about, stretchesOf(row, pausesOf(row, closedHours)));
    if (late && row.end > due) diagram.hatch(lane, Math.max(row.start, due), row.end);
  }
  const dates = new Set(dueDates.values());
  if (dates.size === 1) diagram.add(svg("path", { class: "due", d: `M${x([...dates][0])},0V${diagram.bottom}` }));
  diagram.key("job", lateBy);
  drawShopFloor(placed, diagram);
  if (!dueDates.size) return "";
  return lateBy.size
    ? `${lateBy.size} of ${colours.get("job").size} jobs late: outlined in red, and hatched after the due date`
    : "No job is late";
}

function drawFuzzy(rows, diagram) {
  const corners = (row, side) => [..."abcd"].map((corner) => row[`${side}_${corner}`]);
  const fuzzy = (values) => `(${values.map(exact).join(", ")})`;
  const makespan = [..."abcd"].map((corner) => most(rows.map((row) => row[`end_${corner}`])));
  const height = least(rows.map((row) => row.height));
  const x = diagram.open([...machines, "", "makespan"], makespan[3], "time", 44);
  const trapezoid = (values, base, rise) =>
    values.map((value, corner) => `${x(value)},${base - (corner % 3 ? rise : 0)}`).join(" ");
  for (const row of rows) {
    const base = diagram.top(row.machine) + diagram.thickness;
    const outline = [row.start_a, row.start_b, row.end_c, row.end_d];
    const tip = () => [
      `Job ${row.job}${step(row)}`,
      `Machine ${row.machine}`,
      `Start ${fuzzy(corners(row, "start"))}`,
      `End ${fuzzy(corners(row, "end"))}`,
    ];
    const shape = svg("polygon", { points: trapezoid(outline, base, diagram.thickness * row.height) });
    diagram.piece(shape, { family: "job", label: row.job, style: "fuzzy", tip });
    diagram.label(row.start_b, row.end_c, base - (diagram.thickness * row.height) / 2, row.job);
  }
  const rise = 1.6 * diagram.thickness * height;
  diagram.add(svg("polyline", { class: "membership", points: `0,${diagram.bottom} ${trapezoid(makespan, diagram.bottom, rise)}` }));
  diagram.key("job");
  return `Makespan ${fuzzy(makespan)} with height ${number(height)}. A shape spans the time in which an operation may be running`;
}

function drawLoads(rows, diagram) {
  const queues = group(rows, "machine");
  const loadOf = (queue) => sum(queue.map((row) => row.workload));
  const limits = rows.map((row) => Number(row.capacity)).filter((capacity) => Number.isFinite(capacity));
  const x = diagram.open(machines, most([...[...queues.values()].map(loadOf), ...limits]), "workload", 34, 150);
  let overloaded = 0;
  for (const [machine, queue] of queues) {
    let load = 0;
    for (const row of queue) {
      const transport = row.transport ? [`Transport ${number(Number(row.transport))}`] : [];
      const tip = () => [`Part ${row.part}${step(row)}`, `Machine ${machine}`, `Workload ${number(row.workload)}`, ...transport];
      diagram.bar(machine, load, (load += row.workload), { family: "part", label: row.part, tip });
    }
    const [capacity, top] = [parseFloat(queue[0].capacity), diagram.top(machine)];
    const [limited, over] = [Number.isFinite(capacity), load > capacity * (1 + 1e-11)];
    overloaded += over;
    if (limited) diagram.add(svg("path", { class: "mark", d: `M${x(capacity)},${top - 3}v${diagram.thickness + 6}` }));
    const said = number(load) + (limited ? ` of ${number(capacity)}` : "") + (over ? " (over)" : "");
    diagram.add(text(x.to + 8, top + diagram.thickness / 2, said, "start", over ? "over" : ""));
  }
  diagram.key("part");
  return `Loads by part; a black mark is a capacity. Machines over capacity: ${overloaded || "none"}`;
}

function drawBatches(rows, diagram) {
  const x = diagram.open(stored.attributes, rows.length, "batch", 56, 0, rows.map((row) => String(row.batch)));
  for (const name of stored.attributes) {
    const top = diagram.top(name);
    rows.forEach((row, place) => {
      const cost = row[`${name}_changeover`];
      const tip = () => [
        `Batch ${row.batch}, position ${row.position}`,
        `${name}: ${row[name]}`,
        `Quantity ${number(row.quantity)}`,
        cost ? `Changeover ${number(cost)}` : "No changeover",
      ];
      diagram.bar(name, place, place + 1, { family: name, label: row[name], tip });
      if (!cost) return;
      diagram.add(svg("path", { class: x(1) - x(0) > 8 ? "mark" : "mark thin", d: `M${x(place)},${top}v${diagram.thickness}` }));
      diagram.label(place - 0.5, place + 0.5, top - 7, number(cost));
    });
  }
  const totals = stored.attributes.map((name) => `${name} ${number(sum(rows.map((row) => row[`${name}_changeover`])))}`);
  return `A black mark is a changeover, with its cost above. In all: ${totals.join(", ")}`;
}

const PICTURES = { gantt: drawGantt, fuzzy: drawFuzzy, loads: drawLoads, batches: drawBatches };
