// From the columns that packing.py wrote to the rows of one schedule.

const PRESENT = 0;
const stored = data.schedules;
const machines = stored.machines;
const dueDates = new Map(stored.due);

async function unpack({ bytes, length, least, labels, decimals }) {
  const characters = atob(bytes);
  const deflated = new Uint8Array(characters.length);
  for (let at = 0; at < deflated.length; at++) deflated[at] = characters.charCodeAt(at); // far quicker than .from
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  return (row) => {
    let code = 0;
    for (let at = planes.length - length + (row % length); at >= 0; at -= length) code = 256 * code + planes[at];
    return labels ? labels[least + code] : (least + code) / 10 ** decimals;
  };
}

// A table for each of some points: where each lies, and its rows as objects, or null if the page lacks them.
async function unpackTables({ points, sizes, columns }) {
  const cells = await Promise.all(columns.map(async ([name, packed]) => [name, await unpack(packed)]));
  const extents = new Map();
  points.reduce((first, point, place) => {
    extents.set(point, { first, length: sizes[place] });
    return first + sizes[place];
  }, 0);
  const row = (at) => Object.fromEntries(cells.map(([name, cell]) => [name, cell(at)]));
  const rows = ({ first, length }) => Array.from({ length }, (_, place) => row(first + place));
  return { extents, of: (point) => (extents.has(point) ? rows(extents.get(point)) : null) };
}

const schedules = await unpackTables(stored);
const extents = schedules.extents;
// The columns that are the same in every schedule: each operation's status, and what the reader kept.
const notes = stored.notes.names.length ? (await unpackTables(stored.notes)).of(1) : [];
const details = new Map();
for (const name in data.details) details.set(name, await unpackTables(data.details[name]));
const detailOf = (name, point) => details.get(name)?.of(point) ?? null;

function rowsOf(point) {
  const rows = schedules.of(point);
  if (!rows) return null;
  for (const name of stored.fromStart ?? []) for (const each of rows) each[name] = exact(each.start + each[name]);
  return (stored.flow ? flowShopRows(rows, stored.flow) : rows).map((row, place) => Object.assign(row, notes[place]));
}

function flowShopRows(sequence, { jobs, durations, release }) {
  const free = machines.map(() => 0);
  const byJob = [];
  for (const { index, last } of sequence) {
    let time = release[index];
    byJob[index] = machines.map((machine, step) => {
      const start = step === machines.length - 1 ? last : Math.max(time, free[step]);
      time = free[step] = start + durations[index][step];
      return { job: jobs[index], operation: step + 1, machine, start: exact(start), end: exact(time) };
    });
  }
  return byJob.flat();
}

function exportedTable(rows) {
  const header = [...stored.header, ...stored.dated.map((name) => `${name}_date`), ...stored.notes.names];
  const cells = (row, names) => names.map((name) => row[name]);
  return [header, ...rows.map((row) => [...cells(row, stored.header), ...cells(row, stored.dated).map(dateOf), ...cells(row, stored.notes.names)])];
}

// As exporting.py writes it: an apostrophe keeps a spreadsheet from running a label as a formula.
function csvOf(rows) {
  const cell = (value) => {
    if (typeof value === "number") return value;
    const safe = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
    return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  };
  const lines = exportedTable(rows).map((row) => `${row.map(cell).join(",")}\n`).join("");
  return /[^\x00-\x7f]/.test(lines) ? `\ufeff${lines}` : lines;
}
