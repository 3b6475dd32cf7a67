// Elements, numbers, axes and the tooltip. Text enters the page as text nodes only, never as markup.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);

function fill(node, attributes, children) {
  for (const name in attributes) node.setAttribute(name, attributes[name]);
  for (const child of children.flat()) node.append(child);
  return node;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const canvas = (width, height) => svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
const text = (x, y, content, anchor = "middle", style = "") =>
  svg("text", { x, y, "text-anchor": anchor, "dominant-baseline": "central", class: style }, content);

const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const most = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
const within = (value, low, high) => Math.max(low, Math.min(high, value));
const sum = (values) => values.reduce((a, b) => a + b, 0);
const exact = (value) => (Number.isInteger(value) ? value : Number(value.toPrecision(12)));
const percent = (share) => `${Math.round(100 * share)}%`;
const words = (name) => name.replaceAll("_", " ");
const shorten = (label, length) => (label.length > length ? `${label.slice(0, length - 1)}…` : label);
const isPrinting = () => document.body.classList.contains("printing");
const isNarrow = () => innerWidth < 700 && !isPrinting();

const LARGE = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const SMALL = new Intl.NumberFormat("en", { maximumSignificantDigits: 6 });
const SHORT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });
const number = (value) => (Math.abs(value) >= 1000 ? LARGE : SMALL).format(value);

// A linear map from values to pixels, with round ticks some `gap` pixels apart.
function scale(low, high, from, to, gap = 90) {
  const place = (value) => from + ((value - low) / (high - low || 1)) * (to - from);
  const rough = ((high - low || 1) * gap) / Math.abs(to - from);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= 0.8 * rough);
  return Object.assign(place, { low, high, from, to, rough, step, ticks: multiples(step, low, high) });
}

function multiples(step, low, high, offset = 0) {
  const first = Math.ceil((low - offset) / step);
  const length = Math.floor((high - offset) / step) - first + 1;
  return Array.from({ length }, (_, place) => exact(offset + (first + place) * step));
}

function scaleAround(values, from, to, gap) {
  const [low, high] = [least(values), most(values)];
  const margin = 0.07 * (high - low) || 0.05 * Math.abs(low) || 1;
  const axis = scale(low - margin, high + margin, from, to, gap);
  const whole = values.every(Number.isInteger);
  axis.ticks = axis.ticks.filter((tick) => (low < 0 || tick >= 0) && (!whole || Number.isInteger(tick)));
  return axis;
}

// A label that would run into the one before it is left out.
function drawX(chart, x, top, bottom, name, format = number) {
  let taken = -Infinity;
  for (const tick of x.ticks) {
    const label = format(tick);
    const half = 3.5 * label.length;
    const middle = within(x(tick), half, x.to + 8 - half);
    chart.append(svg("path", { class: "grid", d: `M${x(tick)},${top}V${bottom}` }));
    if (middle - half < taken + 4) continue;
    chart.append(text(middle, bottom + 12, label));
    taken = middle + half;
  }
  chart.append(text((x.from + x.to) / 2, bottom + 30, name, "middle", "name"));
}

function drawY(chart, y, left, right, name) {
  for (const tick of y.ticks) {
    chart.append(svg("path", { class: "grid", d: `M${left},${y(tick)}H${right}` }));
    chart.append(text(left - 6, y(tick), number(tick), "end"));
  }
  chart.append(text(0, 8, name, "start", "name"));
}

const roomFor = (values) => 22 + 7 * number(Math.round(most(values.map(Math.abs)))).length + 10;

let [tipTimer, byMouse] = [0, true];

// A finger never leaves what it has touched, so its tip goes after a while, at the next touch, or on scrolling.
function showTip(event, lines) {
  const tip = byId("tip");
  clearTimeout(tipTimer);
  tip.hidden = !lines;
  if (!lines) return;
  if (!byMouse) tipTimer = setTimeout(hideTip, 4000);
  tip.textContent = lines.join("\n");
  tip.style.left = "0";
  const { offsetWidth: width, offsetHeight: height } = tip;
  const below = event.clientY + 16 + height < innerHeight;
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - width - 20))}px`;
  tip.style.top = `${below ? event.clientY + 16 : Math.max(0, event.clientY - height - 10)}px`;
}

const hideTip = () => showTip(null, null);
for (const name of ["pointerdown", "pointerover"]) addEventListener(name, (event) => (byMouse = event.pointerType === "mouse"), true);
addEventListener("pointerdown", () => byMouse || hideTip(), true);
addEventListener("scroll", () => byMouse || hideTip(), true);
