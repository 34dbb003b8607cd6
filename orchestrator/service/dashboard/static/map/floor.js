// One floor's regions and lanes, and its measurements.
const SAMPLE = 200;

export function floorOf(site, name) {
  const regions = site.regions.filter((region) => region.floor === name);
  const has = (region) => site.region.get(region).floor === name;
  const exits = new Map(); // region: the floors that its lanes join it to
  for (const lane of site.lanes.filter((lane) => has(lane.from) !== has(lane.to))) {
    const [here, there] = has(lane.from) ? [lane.from, lane.to] : [lane.to, lane.from];
    exits.set(here, new Set(exits.get(here)).add(site.region.get(there).floor));
  }
  const lanes = site.lanes.filter((lane) => has(lane.from) && has(lane.to));
  return {
    name,
    regions,
    lanes,
    exits,
    has,
    southward: southward(site, lanes),
    bounds: bounds(regions),
    spacing: spacing(regions),
  };
}

/** For each region, how many more of its lanes lead south than north. */
function southward(site, lanes) {
  const south = new Map();
  for (const { from, to } of lanes) {
    const way = Math.sign(site.region.get(from).y - site.region.get(to).y);
    south.set(from, (south.get(from) ?? 0) + way).set(to, (south.get(to) ?? 0) - way);
  }
  return south;
}

/** The middle, and the size. */
function bounds(regions) {
  const [xs, ys] = ["x", "y"].map((axis) => regions.map((region) => region[axis]).sort((a, b) => a - b));
  const [width, height] = [xs.at(-1) - xs[0], ys.at(-1) - ys[0]];
  return { x: xs[0] + width / 2, y: ys[0] + height / 2, width, height };
}

/** How far the more crowded regions are from their nearest neighbours. */
function spacing(regions) {
  const stride = Math.ceil(regions.length / SAMPLE);
  const nearest = (one) =>
    regions.reduce(
      (least, other) => Math.min(least, Math.hypot(one.x - other.x, one.y - other.y) || Infinity),
      Infinity,
    );
  const gaps = regions
    .filter((_, index) => index % stride === 0)
    .map(nearest)
    .filter(Number.isFinite);
  return gaps.sort((a, b) => a - b)[Math.floor(gaps.length / 3)] ?? 1;
}
