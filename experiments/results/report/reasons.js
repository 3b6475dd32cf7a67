// Why the chosen schedule is as it is, and what it changes. All of it was worked out by details.py.

const PARTS = {
  running: ["running", "#0072b2"],
  setup: ["in setup", "var(--setup)"],
  machine: ["waiting for a machine", "#d55e00"],
  tool: ["waiting for a tool", "#cc79a7"],
  person: ["waiting for people", "#7b4fa3"],
  predecessor: ["waiting for a predecessor", "#e69f00"],
  lag: ["in a lag", "#009e73"],
  closed: ["waiting for the next shift", "#b9c2cb"],
  downtime: ["stopped by downtime", "var(--down)"],
  transport: ["in transport", "#44aa99"],
  release: ["waiting for an operation's release", "#999933"],
  stretch: ["waiting for an unbroken stretch", "#ddcc77"],
  until_now: ["waiting until now", "#882255"],
  idle: ["waiting, though it could go on", "#56b4e9"],
};
const CAUSES = {
  machine: "its machine",
  blocking: "a finished job to leave its machine",
  no_wait: "a later machine, as it may not wait there",
  tool: "its tool",
  predecessor: "its predecessor",
  person: "its people",
  transport: "its transport",
  downtime: "the end of a downtime",
  stretch: "an unbroken stretch",
  release: "its release",
  now: "now",
  shift: "the next shift",
  pinned: "nothing: it is pinned",
  idle: "nothing: it waits on purpose",
};
const CHANGES = { machine: "other machine", order: "other place in the queue", late: "became late", saved: "saved" };
const NOT_HELD = "To stay small, this page explains only some points: the balanced one, the best of each objective and an even spread.";

// The rows that held a job up, from its last operation backwards.
function chainOf(job, rows, point) {
  const holds = detailOf("holds", point);
  const chain = [];
  let at = holds ? detailOf("jobs", point).find((each) => each.job === job).last : -1;
  for (; at >= 0; at = holds[at].held_by) chain.push([rows[at], holds[at].waited_for || (CAUSES[holds[at].cause] ?? holds[at].cause)]);
  return chain;
}

function drawReasons(point, rows, diagram) {
  if (!byId("reasons")) return;
  const [job, jobs] = [byId("job").value, detailOf("jobs", point)];
  const sentences = data.findings[point] ?? [NOT_HELD];
  byId("findings").replaceChildren(...sentences.map((each) => html("li", {}, each)));
  byId("story").hidden = !job || !jobs;
  diagram?.select(null);
  if (!job || !jobs) return;
  const chain = chainOf(job, rows, point);
  diagram.select({ family: "job", label: job, due: dueDates.get(job), also: new Set(chain.map(([row]) => row)) });
  drawParts(jobs.find((each) => each.job === job), chain[0][0].end);
  byId("links").textContent = count(chain.length, "operation");
  const places = [...(factoryLanes.size ? ["factory"] : []), "machine"].map((name) => plainColumn(name));
  const columns = [...operationColumns(rows), ...places, timeColumn("start"), timeColumn("end"), plainColumn("cause", "waited for")];
  showTable("chain", columns, chain.map(([row, why]) => ({ ...row, cause: why })));
}

const operationColumns = (rows) => ["job", ...(rows[0]?.lot === undefined ? [] : ["lot"]), "operation"].map((name) => plainColumn(name));

function drawParts(times, end) {
  const verdict = dueDates.has(times.job) ? `, ${lateness(overrun(end, dueDates.get(times.job)))}` : "";
  byId("fate").textContent = `Job ${times.job} ends at ${moment(end)}${verdict}. Of the ${duration(times.flow_time)} since its release it spends:`;
  const parts = Object.entries(PARTS).filter(([name]) => times[name] > 0);
  const swatch = (colour, share = 0) => html("i", { style: `background:${colour};flex-grow:${1000 * share}` });
  byId("strip").replaceChildren(...parts.map(([name, [, colour]]) => swatch(colour, times[name] / times.flow_time)));
  const entry = ([name, [meaning, colour]]) =>
    html("span", { "data-part": name }, swatch(colour), html("b", {}, duration(times[name])), ` ${meaning} (${percent(times[name] / times.flow_time)})`);
  byId("parts").replaceChildren(...parts.map(entry));
}

function drawChanges(point) {
  if (!byId("changes")) return;
  const known = point !== PRESENT && point in data.findings;
  const [moved, fates] = ["moved", "fates"].map((name) => (known && detailOf(name, point)) || []);
  const among = (rows, change) => rows.filter((row) => row.change === change).length;
  const fresh = among(fates, "new and late");
  const said =
    `Against the ${data.presentName}, point ${point} makes ${count(among(fates, "late"), "job")} late and saves ${number(among(fates, "saved"))}. ` +
    (fresh ? `Late among the new jobs: ${number(fresh)}. ` : "") +
    `It moves ${count(moved.length, "operation")}, ${number(among(moved, "machine"))} to another machine.`;
  byId("changes").textContent = known ? said : point === PRESENT ? "" : NOT_HELD;
  const change = { heading: "change", value: (row) => CHANGES[row.change] ?? row.change, format: String };
  const ends = [timeColumn("due"), timeColumn("old_end", `end in the ${data.presentName}`), timeColumn("end", `end in point ${point}`)];
  showTable("fates", [plainColumn("job"), change, ...ends], fates);
  const starts = [timeColumn("old_start", "start in the present plan"), timeColumn("start", `start in point ${point}`)];
  showTable("moved", [...operationColumns(moved), change, plainColumn("old_machine"), plainColumn("machine"), ...starts], moved);
}

// A second click lets the job go.
function explainJob(job) {
  if (!byId("job")) return;
  byId("job").value = job === byId("job").value ? "" : (job ?? "");
  byId("job").onchange();
}

if (byId("job")) byId("job").append(...[...colours.get("job").keys()].map((job) => html("option", { value: job }, job)));
function drawHopeless() {
  if (byId("late-anyway")) showTable("late-anyway", [plainColumn("job"), timeColumn("earliest_end"), timeColumn("due")], data.lateAnyway);
}
