// Regions' names, each off its disc's shoulder, where it is clear of the lanes of a square floor plan.
import { classes, html } from "#/html.js";
import { shortened } from "#/words.js";

const CELL = 6; // pixels, and about the width of a letter
const LINE = 12;

export function caption(region, floor) {
  const exits = floor.exits.get(region.name);
  return exits ? `${region.name} ↕ ${[...exits].join(", ")}` : region.name;
}

/** As many as fit without touching, those of banned regions first. Zooming in makes room for the rest. */
export function names(floor, lens, banned) {
  const taken = new Set();
  const rank = (region) => 2 * banned.has(region.name) + floor.exits.has(region.name);
  const crowded = floor.regions.length > 60 && lens.room < (floor.regions.length > 150 ? 15 : 9);
  const wanted = floor.regions.filter((region) => !crowded || rank(region)).sort((a, b) => rank(b) - rank(a));
  return wanted.map((region) => {
    const who = [...new Set(banned.get(region.name)?.map((ban) => ban.who))];
    const lines = [shortened(caption(region, floor), 24)];
    if (who.length && !crowded) lines.push(`no ${shortened(who.join(", "), 18)}`);
    const reach = Math.max(lens.room, 5) * 0.75 + 2;
    const [middleX, middleY] = lens.point(region);
    const over = middleY - reach + 3 - lines.length * LINE;
    const y = floor.southward.get(region.name) > 0 ? Math.max(over, lens.top) : middleY + reach - 2;
    const leftward = lines.some((line) => middleX + reach + line.length * CELL > lens.edge);
    const x = leftward ? middleX - reach : middleX + reach;
    const start = (line) => (leftward ? x - line.length * CELL : x);
    const cells = lines.flatMap((line, index) => cellsOf(start(line), y + index * LINE, line.length));
    if (cells.some((cell) => taken.has(cell))) return null;
    for (const cell of cells) taken.add(cell);
    const kind = classes("place", { banned: who.length, leftward });
    return lines.map((line, index) => html`<text class=${kind} x=${x} y=${y + index * LINE + 9}>${line}</text>`);
  });
}

function cellsOf(x, y, letters) {
  const [column, row] = [Math.floor(x / CELL), Math.floor(y / CELL)];
  return Array.from({ length: 2 * (letters + 1) }, (_, index) => `${column + (index >> 1)} ${row + (index & 1)}`);
}
