// Places for a group's boxes and arrows, by dagre.
import dagre from "dagre";
import { shortened } from "#/words.js";

const LETTER = 6.3; // pixels
const WIDEST = 1000;
const SAG = 15;
export const LINE = 14;

export const linesOf = (subtask) =>
  subtask.lines.length ? subtask.lines.map((line) => shortened(line, 36)) : ["a moment"];

/** All that a layout depends on. A subtask's progress is not part of it. */
export function shapeOf(members) {
  const here = new Map(members);
  const boxes = members.map(([id, subtask]) => {
    const lines = linesOf(subtask);
    const letters = Math.max(13, ...lines.map((line) => line.length));
    return [id, { width: Math.round(letters * LETTER) + 18, height: (lines.length + 1) * LINE + 10 }];
  });
  const links = new Map();
  const pair = (one, other) => [one, other].sort().join(" ");
  for (const [id, subtask] of members) {
    for (const [earlier, strict] of Object.entries(subtask.after)) {
      if (here.has(earlier))
        links.set(pair(id, earlier), { from: earlier, to: id, kind: strict ? "finishes" : "starts" });
    }
  }
  for (const [id, subtask] of members) {
    for (const other of subtask.opposed.filter((other) => here.has(other))) {
      const order = links.get(pair(id, other));
      // Of two subtasks that are ordered and may not overlap, the first has to finish first.
      if (!order) links.set(pair(id, other), { from: id, to: other, kind: "opposed" });
      else if (order.kind === "starts") order.kind = "finishes";
    }
  }
  return { boxes, links: [...links.values()] };
}

/** From top to bottom or, if that is too wide, from left to right: the same layout, mirrored in its diagonal. */
export function layOut({ boxes, links }) {
  const upright = downwards(boxes, links, 24);
  if (upright.width <= WIDEST) return upright;
  const mirrored = ({ x, y, width, height }) => ({ x: y, y: x, width: height, height: width });
  const turned = downwards(
    boxes.map(([id, box]) => [id, mirrored(box)]),
    links,
    70,
  );
  if (turned.height >= upright.width) return upright;
  return {
    ...mirrored(turned),
    box: (id) => mirrored(turned.box(id)),
    arrows: turned.arrows,
    mirror: "matrix(0 1 1 0 0 0)",
  };
}

function downwards(boxes, links, ranksep) {
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir: "TB", nodesep: 12, edgesep: 8, ranksep, marginx: 3, marginy: 3 });
  for (const [id, box] of boxes) graph.setNode(id, { ...box });
  // Opposed pairs have no say in the layout, or one of the two would seem to come first.
  const orders = links.filter((link) => link.kind !== "opposed");
  for (const link of orders) graph.setEdge(link.from, link.to, {});
  dagre.layout(graph);
  const box = (id) => graph.node(id);
  const arrows = links.map(({ from, to, kind }) => {
    const drawn = kind === "opposed" ? tie(box(from), box(to)) : arrow(box(from), box(to), graph.edge(from, to).points);
    return { kind, ...drawn };
  });
  const { width, height } = graph.graph();
  return { width, height: height + (orders.length < links.length ? SAG : 0), box, arrows };
}

/** A slack line from foot to foot of two boxes in one rank, or else from the upper's foot to the lower's head. */
function tie(one, other) {
  const [upper, lower] = one.y <= other.y ? [one, other] : [other, one];
  const side = upper.y === lower.y ? 1 : -1;
  const lean = Math.sign(lower.x - upper.x) / 3;
  const [x, y] = [upper.x + lean * upper.width, upper.y + upper.height / 2];
  const [toX, toY] = [lower.x - lean * lower.width, lower.y + (side * lower.height) / 2];
  return { path: `M${x} ${y}C${x} ${y + SAG} ${toX} ${toY + side * SAG} ${toX} ${toY}` };
}

/** From the foot of one box to the head of the other, through the bends that keep it clear of the rest. */
function arrow(from, to, points) {
  const way = Math.sign(to.y - from.y);
  const end = (box, toward, side) => {
    const x = box.x + Math.max(-box.width / 3, Math.min(box.width / 3, (toward.x - box.x) / 3));
    return { x, y: box.y + (side * box.height) / 2 };
  };
  const bends = points.length > 3 ? points.slice(1, -1) : [];
  const stops = [end(from, bends[0] ?? to, way), ...bends, end(to, bends.at(-1) ?? from, -way)];
  const tip = stops.at(-1);
  const head = `M${tip.x} ${tip.y}l-3.5 ${-6 * way}h7z`;
  stops[stops.length - 1] = { x: tip.x, y: tip.y - 5 * way };
  const curve = (stop, index) => {
    const [last, middle] = [stops[index], (stops[index].y + stop.y) / 2];
    return `C${last.x} ${middle} ${stop.x} ${middle} ${stop.x} ${stop.y}`;
  };
  return { head, path: `M${stops[0].x} ${stops[0].y}${stops.slice(1).map(curve).join("")}` };
}
