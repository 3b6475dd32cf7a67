// The chosen schedule as a table, with its filters by factory, machine, person and day.

const isTimed = stored.kind === "gantt";
const beginOf = (row) => Math.min(row.setup_start ?? row.start, row.start);
const lastDayOf = (row) => Math.max(dayOf(beginOf(row)), Math.ceil(secondOf(row.end) / DAY) - 1);
const MOST_DAYS_OF_A_ROW = 31; // that the filter offers
const FILTERS = {
  factory: (row, factory) => String(row.factory) === factory,
  machine: (row, machine) => row.machine === machine,
  person: (row, name) => peopleOf(row).some((person) => person.name === name),
  day: (row, date) => dateOfDay(dayOf(beginOf(row))) <= date && date <= dateOfDay(lastDayOf(row)),
};

function rowColumns(rows) {
  const column = (name) => (isTimed && stored.times.includes(name) ? timeColumn(name) : plainColumn(name, stored.kind === "table" ? name : words(name)));
  const columns = [...stored.header.map(column), ...stored.notes.names.map((name) => plainColumn(name, name))];
  if (!isTimed || !dueDates.size) return columns;
  const lateBy = lateJobs(rows);
  return [
    ...columns,
    { ...timeColumn("due"), value: (row) => dueDates.get(row.job) ?? "" },
    { heading: "job is", value: (row) => lateBy.get(row.job) ?? 0, format: lateness },
  ];
}

function drawTable(rows) {
  if (!rows || !byId("rows").open) return byId("table").replaceChildren();
  if (isTimed && hasCalendar) offerDays(rows);
  const active = Object.keys(FILTERS).filter((name) => settings[name]);
  const kept = rows.filter((row) => active.every((name) => FILTERS[name](row, settings[name])));
  if (active.length && isTimed) kept.sort((a, b) => a.start - b.start);
  const chosenLabels = active.map((name) => byId(name).selectedOptions[0]?.text);
  byId("filtered").textContent = active.length ? `${chosenLabels.join(", ")}: ${number(kept.length)} of ${count(rows.length, "row")}` : "";
  showTable("table", rowColumns(rows), kept);
}

function offer(id, options) {
  byId(id).replaceChildren(new Option("all", ""), ...options.map(([value, label]) => new Option(label, value)));
  byId(id).value = settings[id] ?? "";
  byId(id).parentElement.hidden = !options.length;
}

function offerDays(rows) {
  const days = new Set(Date.parse(settings.day) ? [Math.floor(Date.parse(settings.day) / 1000 / DAY)] : []);
  for (const row of rows) {
    const [first, last] = [dayOf(beginOf(row)), lastDayOf(row)];
    for (let day = first; day < Math.min(last, first + MOST_DAYS_OF_A_ROW); day++) days.add(day);
    days.add(last);
  }
  offer("day", [...days].sort(ascending).map((day) => [dateOfDay(day), dayName(day)]));
}

offer("factory", [...factoryLanes.keys()].map((factory) => [factory, `Factory ${factory}`]));
offer("machine", machines.map((name) => [name, name]));
offer("person", [...people.keys()].map((name) => [name, name]));
offer("day", []);
