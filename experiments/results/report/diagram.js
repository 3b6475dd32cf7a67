// The diagram in which any kind of schedule is drawn.

const LABELS_IN_KEY = 50;
const LATE_IN_KEY = 14;
const NARROW_GAP = 16; // pixels between two stretches of a bar, across which its label may be written

// Named lanes over one axis, with pieces that can be pointed at.
class Diagram {
  pieces = new Map();
  begin = 0;
  folds = null; // spells of time that are drawn narrow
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
    const width = Math.floor(Math.max(100, byId("picture").clientWidth) * 2 ** (isPrinting() ? 0 : byId("zoom").value)) - 1;
    this.x = (this.folds ? foldedScale : scale)(this.begin, end || 1, 1, width - 8 - margin, hasCalendar ? 60 : 90, this.folds);
    const upright = names && 7 * most(names.map((name) => name.length)) > this.x(1) - this.x(0);
    this.chart = canvas(width, this.bottom + (upright ? 80 : 40));
    [this.bars, this.marks, this.lit] = [svg("g", {}), svg("g", {}), svg("g", { id: "lit" })];
    if (names) this.drawNames(names, upright);
    else if (hasCalendar) drawCalendar(this.chart, this.x, this.bottom);
    else drawX(this.chart, this.x, 0, this.bottom, axisName);
    const pattern = (id, d, stroke, thickness) => {
      const tile = { id, width: 6, height: 6, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
      return svg("pattern", tile, svg("path", { d, stroke, "stroke-width": thickness, opacity: 0.7 }));
    };
    this.chart.append(pattern("hatch", "M0,0V6", "var(--late)", 2.2), pattern("mesh", "M3,0V6M0,3H6", "var(--down)", 0.9));
    this.chart.append(this.bars, this.lit, this.marks);
    for (const y of rules) this.add(svg("path", { class: "rule", d: `M0,${y}H${width}` }));
    return this.x;
  }

  // Name the lanes and their groups, and return the heights at which a group ends.
  drawLanes(lanes) {
    const brief = (labels) => labels.map((label) => shorten(label, isNarrow() ? 10 : 24));
    const room = (labels) => 7.2 * most([0, ...labels.map((label) => label.length)]);
    const [names, groups] = [brief(lanes.map((lane) => lane.name ?? lane)), brief(isNarrow() ? [] : (this.groups ?? []))];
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

  top(lane) {
    return (this.lanes.get(lane) + 1) * this.pitch - this.thickness;
  }

  edge(lane) {
    return this.top(lane) - (this.pitch - this.thickness) / 2;
  }

  box(lane, from, to) {
    const width = Math.max(1, this.x(to) - this.x(from));
    return svg("rect", { x: this.x(from), y: this.top(lane), width, height: this.thickness });
  }

  // `about` gives the piece's `label`, the `family` of labels that colours it, its `tip`, and a `style` or `due`.
  piece(shape, about) {
    shape.setAttribute("class", `piece ${about.style ?? ""}`);
    shape.setAttribute("fill", colours.get(about.family).get(about.label));
    this.pieces.set(shape, about);
    this.bars.append(shape);
  }

  // The label goes on the widest of some `stretches` of the bar.
  bar(lane, from, to, about, stretches = [[from, to]]) {
    const slim = this.x(to) - this.x(from) < 5 ? " slim" : "";
    this.piece(this.box(lane, from, to), { ...about, style: (about.style ?? "") + slim });
    const width = ([since, until]) => this.x(until) - this.x(since);
    const joined = [];
    for (const [since, until] of stretches) {
      if (joined.length && width([joined.at(-1)[1], since]) < NARROW_GAP) joined.at(-1)[1] = until;
      else joined.push([since, until]);
    }
    const widest = joined.reduce((a, b) => (width(b) > width(a) ? b : a), [from, from]);
    this.label(...widest, this.top(lane) + this.thickness / 2, about.label);
  }

  hatch(lane, from, to) {
    this.bars.append(fill(this.box(lane, from, to), { class: "overdue" }, []));
  }

  label(from, to, y, label) {
    const fits = this.x(to) - this.x(from) >= 6.8 * label.length + 2;
    if (fits) this.add(text((this.x(from) + this.x(to)) / 2, y, label, "middle", "label"));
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
      const late = lateBy.has(label) ? html("span", { class: "warning" }, ` ${lateness(lateBy.get(label))}`) : "";
      const entry = html("span", { "data-job": "" }, html("i", { style: `background:${colour}` }), label, late);
      entry.onpointerenter = () => this.light({ family, label, due: dueDates.get(label) });
      entry.onclick = () => explainJob(label);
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
