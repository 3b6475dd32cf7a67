// Tables that sort by a click on a heading. Long ones are cut short on the screen, and printed whole.

const ROWS_SHOWN = 500;
const tableStates = new Map(); // by the id of a table's box: its sorting, and whether it is shown whole
const NATURAL = new Intl.Collator("en", { numeric: true });
const ascending = (a, b) => (typeof a === "number" && typeof b === "number" ? a - b : NATURAL.compare(a, b));

// A column has a heading, a `value` for each row by which it sorts, and a `format` for that value.
const plainColumn = (name, heading = words(name)) => ({ heading, value: (row) => row[name], format: String });
const timeColumn = (name, heading) => ({ ...plainColumn(name, heading), format: (time) => (time === "" ? "" : moment(time)) });

function showTable(id, columns, rows) {
  const state = tableStates.get(id) ?? {};
  const change = (changes) => {
    tableStates.set(id, { ...state, ...changes });
    showTable(id, columns, rows);
  };
  const key = columns[state.by]?.value;
  const sorted = key ? [...rows].sort((a, b) => state.sign * ascending(key(a), key(b))) : rows;
  const shown = state.whole || isPrinting() ? sorted : sorted.slice(0, ROWS_SHOWN);
  const heading = (column, place) => {
    const button = html("button", {}, column.heading);
    button.onclick = () => {
      change({ by: place, sign: state.by === place ? -state.sign : 1 });
      byId(id).querySelectorAll("th button")[place].focus();
    };
    return html("th", state.by === place ? { "aria-sort": state.sign > 0 ? "ascending" : "descending" } : {}, button);
  };
  const line = (row) => html("tr", {}, columns.map(({ value, format }) => html("td", {}, format(value(row)))));
  const more = html("button", { class: "more" }, `Show all ${number(rows.length)} rows`);
  more.onclick = () => change({ whole: true });
  const table = html("table", {}, html("thead", {}, html("tr", {}, columns.map(heading))), html("tbody", {}, shown.map(line)));
  byId(id).hidden = !rows.length;
  byId(id).replaceChildren(table, shown.length < rows.length ? more : "");
}
