// Numbers as a planner reads them, by the rules of units.py. The calendar has no time zone, so it is reckoned in UTC.

const DAY = 86400;
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const { seconds: unitSeconds, symbol: unitSymbol, start: calendarStart } = data.time;
const hasCalendar = calendarStart !== null;

const withUnit = (value, unit) => `${number(value)} ${value === 1 && unit.length > 3 ? unit.slice(0, -1) : unit}`.trimEnd();
const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

// "1 d 3 h 20 min". Working time is given without days, which would be taken for working days.
function duration(time, { days = true } = {}) {
  const seconds = time * unitSeconds;
  if (seconds < 1) return seconds > 0 ? `${number(seconds)} s` : withUnit(time, unitSymbol);
  let rest = seconds < 3600 ? Math.round(seconds) : 60 * Math.round(seconds / 60);
  const parts = [];
  for (const [symbol, length] of [["d", DAY], ["h", 3600], ["min", 60], ["s", 1]].slice(days ? 0 : 1)) {
    if (rest >= length) parts.push(`${number(Math.floor(rest / length))} ${symbol}`);
    rest %= length;
  }
  return parts.join(" ");
}
const workingTime = (time) => duration(time, { days: false });
const lateness = (lateBy) => (lateBy > 0 ? `${duration(lateBy)} late` : "on time");
// 0.1 + 0.2 ends after 0.3 in floating point, and that job is not late.
const overrun = (end, due) => (end - due > 1e-11 * Math.abs(end) ? end - due : 0);

// Days are numbered from 1970-01-01.
const secondOf = (time) => Math.round(calendarStart + time * unitSeconds);
const dayOf = (time) => Math.floor(secondOf(time) / DAY);
const startOfDay = (day) => (day * DAY - calendarStart) / unitSeconds;
const dateOfDay = (day) => new Date(1000 * DAY * day).toISOString().slice(0, 10);
const dayName = (day) => `${WEEKDAYS[new Date(1000 * DAY * day).getUTCDay()]} ${dateOfDay(day)}`;
const dateOf = (time) => new Date(1000 * secondOf(time)).toISOString().slice(0, 19).replace("T", " ");
const moment = (time) => (hasCalendar ? `${dayName(dayOf(time))} ${dateOf(time).slice(11, 16)}` : withUnit(time, unitSymbol));
