// Where to draw each robot and object. A robot on a lane is placed by the clock and its speed.
const GOLDEN_ANGLE = 2.39996;
const ALMOST = 0.94; // of a lane: only the robot's own report takes it to the end

/** Markers on this floor: { name, robot or object, x, y }. Those in one place are spread round it. */
export function markers(site, floor, lens, scene, now) {
  const spots = new Map();
  const put = (spot, marker) => {
    if (!spot) return;
    if (!spots.has(spot.key)) spots.set(spot.key, { ...spot, members: [] });
    spots.get(spot.key).members.push(marker);
  };
  const spotOf = (one) => spot(site, floor, lens, one, now);
  for (const [name, object] of scene.objects) put(spotOf(scene.robots.get(object.carrier) ?? object), { name, object });
  for (const [name, robot] of scene.robots) put(spotOf(robot), { name, robot });
  return [...spots.values()].flatMap(({ x, y, members }) =>
    members.map((marker, index) => {
      const [right, down] = offset(index, members.length);
      return { ...marker, x: x + right * lens.dot, y: y + down * lens.dot, crowd: members.length };
    }),
  );
}

function spot(site, floor, lens, { at, lane }, now) {
  const share = lane ? Math.min(ALMOST, Math.max(0, (now - lane.since) / (lane.seconds || 1))) : 0;
  if (lane && floor.has(at) && floor.has(lane.to)) {
    const [[x, y], [toX, toY]] = [at, lane.to].map((name) => lens.point(site.region.get(name)));
    return { key: JSON.stringify([at, lane.to, lane.since]), x: x + (toX - x) * share, y: y + (toY - y) * share };
  }
  const nearer = share > 0.5 ? lane.to : at; // between floors it is shown at the nearer end
  if (!floor.has(nearer)) return null;
  const [x, y] = lens.point(site.region.get(nearer));
  return { key: JSON.stringify(nearer), x, y };
}

/** In radii of a marker: a ring for a few, and a sunflower for a crowd. */
function offset(index, count) {
  if (count === 1) return [0, 0];
  const few = count <= 6;
  const radius = few ? 1.08 / Math.sin(Math.PI / count) : 1.22 * Math.sqrt(index + 0.4);
  const angle = few ? Math.PI + (2 * Math.PI * index) / count : index * GOLDEN_ANGLE;
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
}
