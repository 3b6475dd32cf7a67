// The chosen schedule: the sheet on which its picture is drawn, what the pointer shows, and its table.

const LABELS_IN_KEY = 50;
const LATE_IN_KEY = 14;
const CALENDAR_STEPS = [1, 10, 60, 300, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400, 172800, 604800];
const A_MONDAY = 4 * 86400;

// Named lanes over one axis, with pieces that can be pointed at.
class Sheet {
  pieces = new Map();
  begin = 0;
  groups = null; // a name for each lane, which lanes next to each other may share

  arrange(lanes, tallest = 34, narrowest = 18) {
    this.lanes = new Map([...lanes.entries()].reverse().map(([place, lane]) => [lane, place]));
    this.pitch = Math.max(narrowest, Math.min(tallest, 460 / lanes.length));
    this.thickness = 0.74 * this.pitch;
    this.bottom = lanes.length * this.pitch + 4;
  }

  // `names` label the unit steps of the axis in place of numbers; `margin` is kept free on the right.
  open(lanes, end, axisName, tallest = 34, margin = 0, names = null) {
    this.arrange(lanes, tallest, names ? tallest : 18);
    const rules = this.drawLanes(lanes);
    const width = Math.floor(Math.max(100, byId("picture").clientWidth) * 2 ** byId("zoom").value) - 1;
    this.x = scale(this.begin, end || 1, 1, width - 8 - margin, calendar ? 130 : 90);
    const upright = names && 7 * most(names.map((name) => name.length)) > this.x(1) - this.x(0);
    this.chart = canvas(width, this.bottom + (upright ? 80 : 40));
    [this.bars, this.marks, this.lit] = [svg("g", {}), svg("g", {}), svg("g", { id: "lit" })];
    if (names) this.drawNames(names, upright);
    else if (calendar) this.drawCalendar();
    else drawX(this.chart, this.x, 0, this.bottom, axisName);
    const stripe = svg("path", { d: "M0,0V6", stroke: "var(--late)", "stroke-width": 2.2, opacity: 0.7 });
    const tile = { id: "hatch", width: 6, height: 6, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
    this.chart.append(svg("pattern", tile, stripe), this.bars, this.lit, this.marks);
    for (const y of rules) this.add(svg("path", { class: "rule", d: `M0,${y}H${width}` }));
    return this.x;
  }

  // Name the lanes and their groups, and return the heights at which a group ends.
  drawLanes(lanes) {
    const brief = (labels) => labels.map((label) => shorten(label, innerWidth < 700 ? 10 : 24));
    const room = (labels) => 7.2 * most([0, ...labels.map((label) => label.length)]);
    const [names, groups] = [brief(lanes), brief(innerWidth < 700 ? [] : (this.groups ?? []))];
    const width = 14 + room(names) + 1.15 * room(groups);
    const middle = (place) => (place + 1) * this.pitch - this.thickness / 2;
    const firsts = [...(this.groups ?? []).keys()].filter((place) => this.groups[place] !== (this.groups[place - 1] ?? ""));
    const rules = firsts.filter(Boolean).map((place) => this.edge(lanes[place]));
    const labels = names.map((name, place) => text(width - 8, middle(place), name, "end", "name"));
    const headings = firsts.map((place) => text(0, middle(place), groups[place] ?? "", "start", "group"));
    const lines = rules.map((y) => svg("path", { class: "rule", d: `M0,${y}H${width}` }));
    byId("lanes").replaceChildren(fill(canvas(width, this.bottom), {}, [labels, headings, lines]));
    return rules;
  }

  drawNames(names, upright) {
    const every = Math.ceil(13 / (this.x(1) - this.x(0)));
    for (let place = 0; place < names.length; place += every) {
      const [a, b] = [this.x(place + 0.5), this.bottom + (upright ? 4 : 12)];
      const label = text(a, b, upright ? shorten(names[place], 11) : names[place], upright ? "end" : "middle");
      this.chart.append(fill(label, upright ? { transform: `rotate(-90 ${a} ${b})` } : {}, []));
    }
  }

  drawCalendar() {
    const rough = this.x.rough * calendar.unit;
    const seconds = CALENDAR_STEPS.find((each) => each >= rough) ?? 604800 * Math.ceil(rough / 604800);
    this.x.ticks = multiples(seconds / calendar.unit, this.x.low, this.x.high, ((A_MONDAY - calendar.start) % seconds) / calendar.unit);
    const length = seconds >= 86400 ? 10 : seconds >= 60 ? 16 : 19;
    drawX(this.chart, this.x, 0, this.bottom, "", (time) => dateOf(time).slice(0, length));
  }

  top(lane) {
    return (this.lanes.get(lane) + 1) * this.pitch - this.thickness;
  }

  edge(lane) {
    return this.top(lane) - (this.pitch - this.thickness) / 2;
  }

  box(lane, from, to) {
    const width = Math.max(0.5, this.x(to) - this.x(from));
    return svg("rect", { x: this.x(from), y: this.top(lane), width, height: this.thickness });
  }

  // `about` gives the piece's `label`, the `family` of labels that colours it, its `tip`, and a `style` or `due`.
  piece(shape, about) {
    shape.setAttribute("class", `piece ${about.style ?? ""}`);
    shape.setAttribute("fill", colours.get(about.family).get(about.label));
    this.pieces.set(shape, about);
    this.bars.append(shape);
  }

  bar(lane, from, to, about) {
    const slim = this.x(to) - this.x(from) < 5 ? " slim" : "";
    this.piece(this.box(lane, from, to), { ...about, style: (about.style ?? "") + slim });
    this.label(from, to, this.top(lane) + this.thickness / 2, about.label);
  }

  hatch(lane, from, to) {
    this.bars.append(fill(this.box(lane, from, to), { class: "overdue" }, []));
  }

  label(from, to, y, label) {
    const fits = this.x(to) - this.x(from) >= 6.8 * label.length + 2;
    if (fits) this.add(text(this.x((from + to) / 2), y, label, "middle", "label"));
  }

  add(mark) {
    this.marks.append(mark);
  }

  // With many labels the key names only those that are latest.
  key(family, lateBy = new Map()) {
    const all = [...colours.get(family)];
    const latest = all.filter(([label]) => lateBy.has(label)).sort(([a], [b]) => lateBy.get(b) - lateBy.get(a));
    const named = all.length > LABELS_IN_KEY ? latest.slice(0, LATE_IN_KEY) : all;
    for (const [label, colour] of named) {
      const late = lateBy.has(label) ? html("span", { class: "warning" }, ` late by ${number(lateBy.get(label))}`) : "";
      const entry = html("span", { "data-job": "" }, html("i", { style: `background:${colour}` }), label, late);
      entry.onpointerenter = () => this.light({ family, label, due: dueDates.get(label) });
      entry.onclick = () => question(label);
      entry.onpointerleave = () => this.light();
      byId("key").append(entry);
    }
    if (latest.length > named.length) byId("key").append(`and ${latest.length - named.length} more late jobs`);
  }

  // What stays lit when the pointer is on no piece.
  select(chosen) {
    this.selected = chosen;
    this.light();
  }

  // Bring out all pieces of one label, with its due date, and `also` those of some other rows.
  light(pointed) {
    const chosen = pointed && pointed.label !== this.selected?.label ? pointed : this.selected;
    this.lit.replaceChildren();
    if (!chosen) return;
    this.lit.append(svg("rect", { class: "veil", width: this.x.to + 1, height: this.bottom }));
    for (const [shape, { family, label, row }] of this.pieces) {
      const own = family === chosen.family && label === chosen.label;
      if (own || chosen.also?.has(row)) this.lit.appendChild(shape.cloneNode()).classList.toggle("other", !own);
    }
    if (chosen.due === undefined) return;
    this.lit.append(svg("path", { class: "due", d: `M${this.x(chosen.due)},0V${this.bottom}` }));
  }
}

function drawSchedule(point) {
  const rows = rowsOf(point);
  const draw = rows?.length ? PICTURES[stored.kind] : undefined;
  byId("schedule").hidden = byId("zoom-label").hidden = !draw;
  byId("rows").hidden = !rows;
  for (const id of ["key", "loads"]) byId(id).replaceChildren();
  byId("summary").textContent = rows ? "" : "This page does not hold the schedule of this point.";
  drawTable(rows);
  drawChanges(point);
  const sheet = draw && drawPicture(draw, rows, point);
  if (byId("job")) byId("job").onchange = () => drawReasons(point, rows, sheet);
  drawReasons(point, rows, sheet);
}

function drawPicture(draw, rows, point) {
  const [sheet, picture] = [new Sheet(), byId("picture")];
  const middle = (picture.scrollLeft + picture.clientWidth / 2) / picture.scrollWidth;
  byId("summary").textContent = draw(rows, sheet, point);
  sheet.chart.classList.toggle("dense", sheet.pieces.size / sheet.lanes.size > sheet.x.to / 14);
  picture.replaceChildren(sheet.chart);
  picture.scrollLeft = middle * picture.scrollWidth - picture.clientWidth / 2;
  picture.onpointerover = (event) => sheet.light(sheet.pieces.get(event.target));
  picture.onpointermove = (event) => showTip(event, sheet.pieces.get(event.target)?.tip());
  picture.onclick = (event) => {
    picture.onpointermove(event);
    question(sheet.pieces.get(event.target)?.label);
  };
  picture.onpointerleave = (event) => {
    sheet.light();
    showTip(event, null);
  };
  return sheet;
}

function drawTable(rows) {
  if (!rows || !byId("rows").open) return byId("table").replaceChildren();
  byId("table").replaceChildren(table(tableOf(rows)));
}
