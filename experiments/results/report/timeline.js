// The axis of time: hours in which the shop is closed folded away, and a calendar with weekdays.

const HOUR_STEPS = [1, 10, 60, 300, 900, 1800, 3600, 7200, 10800, 21600, 43200];
const A_MONDAY = 4 * DAY;

// The place of the first of some sorted spells that ends after a time.
function spellAfter(spells, time) {
  let [low, high] = [0, spells.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spells[middle][1] > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

// Like `scale`, but the spells `folds` take only a small share of their width.
function foldedScale(low, high, from, to, gap, folds) {
  const lost = [0];
  for (const [since, until] of folds) lost.push(lost.at(-1) + until - since);
  const shrunk = (time) => {
    const next = spellAfter(folds, time);
    return time - (1 - stored.foldedShare) * (lost[next] + Math.max(0, time - (folds[next]?.[0] ?? time)));
  };
  const linear = scale(shrunk(low), shrunk(high), from, to, gap);
  const isFolded = (time) => folds[spellAfter(folds, time)]?.[0] < time;
  const ticks = multiples(linear.step, low, high).filter((time) => !isFolded(time));
  return Object.assign((time) => linear(shrunk(time)), { ...linear, low, high, ticks, isFolded });
}

// Hours above days, where there is room for hours; only Mondays, where there is none for days.
function drawCalendar(chart, x, bottom) {
  const rough = x.rough * unitSeconds;
  const every = (seconds) => multiples(seconds / unitSeconds, x.low, x.high, ((A_MONDAY - calendarStart) % seconds) / unitSeconds);
  if (rough > 2.5 * DAY) {
    x.ticks = every(7 * DAY * Math.ceil((2 * rough) / (7 * DAY)));
    return drawX(chart, x, 0, bottom, "", (time) => dayName(dayOf(time)));
  }
  const step = HOUR_STEPS.find((each) => each >= rough);
  x.ticks = step ? every(step).filter((time) => !x.isFolded?.(time)) : [];
  drawX(chart, x, 0, bottom, "", (time) => dateOf(time).slice(11, step >= 60 ? 16 : 19));
  const [first, last] = [dayOf(x.low), dayOf(x.high)];
  for (let day = first; day <= last; day++) {
    const [left, right] = [day, day + 1].map((each) => x(within(startOfDay(each), x.low, x.high)));
    const name = dayName(day);
    const label = [name, name.slice(0, 4) + name.slice(9), name.slice(0, 4) + name.slice(12), name.slice(0, 3)].find((each) => 7 * each.length < right - left);
    if (day > first) chart.append(svg("path", { class: "midnight", d: `M${left},0V${bottom + (step ? 38 : 20)}` }));
    if (label) chart.append(text((left + right) / 2, bottom + (step ? 30 : 12), label, "middle", "name day"));
  }
}
