// The limits that are typed under "at most", by the rules of Result.pick.

const limitKey = (objective) => `at_most.${objectives[objective].name}`;
const limits = objectives.map(() => Infinity);
const limited = () => [...objectives.keys()].filter((objective) => limits[objective] < Infinity);
const keeps = (point, objective) => valuesOf(point)[objective] <= limits[objective];
const allowed = (point) => limits.every((_, objective) => keeps(point, objective));
const limitText = (objective) => `${objectives[objective].words} at most ${valueText(limits[objective], objective)}`;

// The point with the least worst shortfall among the objectives without a limit; undefined if none keeps them.
function bestWithinLimits() {
  const free = limits.map((limit) => limit === Infinity);
  const ranked = points.filter(allowed).map((point) => {
    const shares = valuesOf(point).map(shortfall);
    const deciding = shares.filter((_, objective) => free[objective] || !free.includes(true));
    return [most(deciding).toFixed(12), sum(shares).toFixed(12), point];
  });
  return ranked.sort((a, b) => a[0] - b[0] || a[1] - b[1])[0]?.[2];
}

// Name the first limit that leaves no point, or else those that a point breaks.
function explainLimits(point) {
  let remaining = points;
  const kept = [];
  for (const objective of limited()) {
    const lowest = least(remaining.map((each) => valuesOf(each)[objective]));
    if (lowest > limits[objective]) {
      const others = kept.length ? ` together with ${kept.map(limitText).join(" and ")}` : "";
      return `No point has ${limitText(objective)}${others}: the least is ${valueText(lowest, objective)}. Raise the limit, or search for longer.`;
    }
    remaining = remaining.filter((each) => keeps(each, objective));
    kept.push(objective);
  }
  const broken = limited().filter((objective) => !keeps(point, objective));
  return broken.length ? `${nameOf(point)} breaks your limit${broken.length > 1 ? "s" : ""}: ${broken.map(limitText).join(" and ")}.` : "";
}
