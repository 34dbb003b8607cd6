// Places for a group's boxes and arrows, by dagre.
import dagre from "dagre";
import { shortened } from "#/words.js";

const LETTER = 6.3; // pixels
export const LINE = 14;

export const linesOf = (subtask) => (subtask.lines.length ? subtask.lines.map((line) => shortened(line, 36)) : ["a moment"]);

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
      if (here.has(earlier)) links.set(pair(id, earlier), { from: earlier, to: id, kind: strict ? "finishes" : "starts" });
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

export function layOut({ boxes, links }) {
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir: "TB", nodesep: 12, edgesep: 8, ranksep: 24, marginx: 3, marginy: 3 });
  for (const [id, box] of boxes) graph.setNode(id, { ...box });
  for (const link of links) graph.setEdge(link.from, link.to, { kind: link.kind });
  dagre.layout(graph);
  const { width, height } = graph.graph();
  return { width, height, box: (id) => graph.node(id), arrows: graph.edges().map((edge) => arrow(graph, edge)) };
}

/** From the foot of one box to the head of the other, through the bends that keep it clear of the rest. */
function arrow(graph, edge) {
  const [from, to, { kind, points }] = [graph.node(edge.v), graph.node(edge.w), graph.edge(edge)];
  const way = Math.sign(to.y - from.y);
  const end = (box, toward, side) => {
    const x = box.x + Math.max(-box.width / 3, Math.min(box.width / 3, (toward.x - box.x) / 3));
    return { x, y: box.y + (side * box.height) / 2 };
  };
  const bends = points.length > 3 ? points.slice(1, -1) : [];
  const stops = [end(from, bends[0] ?? to, way), ...bends, end(to, bends.at(-1) ?? from, -way)];
  const tip = stops.at(-1);
  const head = kind === "opposed" ? "" : `M${tip.x} ${tip.y}l-3.5 ${-6 * way}h7z`;
  if (head) stops[stops.length - 1] = { x: tip.x, y: tip.y - 5 * way };
  const curve = (stop, index) => {
    const [last, middle] = [stops[index], (stops[index].y + stop.y) / 2];
    return `C${last.x} ${middle} ${stop.x} ${middle} ${stop.x} ${stop.y}`;
  };
  return { kind, head, path: `M${stops[0].x} ${stops[0].y}${stops.slice(1).map(curve).join("")}` };
}
