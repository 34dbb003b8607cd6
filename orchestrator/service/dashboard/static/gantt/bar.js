// One run in a robot's row: a pale frame for what was planned, and a solid bar for what has happened.
import { classes, html } from "#/html.js";
import { shortened, time } from "#/words.js";

const LETTER = 5.9; // pixels

export function Bar({ bar, x, height, now, colour, faint, tasks }) {
  const actual = bar.start === undefined ? null : [bar.start, bar.end ?? Math.max(now, bar.start)];
  const box = ([start, end]) => ({ x: x(start), width: Math.max(2, x(end) - x(start) - 1) });
  const labelled = box(actual ?? bar.planned);
  const room = Math.floor((labelled.width - 6) / LETTER);
  const text = bar.label.length <= room ? bar.label : shortened(bar.behavior, room);
  const about = [
    bar.label,
    tasks && `for ${tasks.join(", ")}`,
    bar.team.length ? `team: ${bar.team.join(", ")}` : "interrupted",
    bar.planned && `planned: ${bar.planned.map(time).join(" to ")}`,
    actual && `actual: ${time(bar.start)} ${bar.outcome ? `to ${time(bar.end)}, ${bar.outcome}` : "until now"}`,
  ];
  return html`
    <g class=${classes("bar", { faint, started: actual, abandoned: bar.outcome === "abandoned" })} style=${{ color: colour }}>
      <title>${about.filter(Boolean).join("\n")}</title>
      ${bar.planned && html`<rect class="planned" ...${box(bar.planned)} y="1.5" height=${height - 3} rx="3" />`}
      ${actual && html`<rect class="actual" ...${box(actual)} y="4" height=${height - 8} rx="2" />`}
      ${room >= 4 && html`<text x=${labelled.x + 4} y=${height / 2}>${text}</text>`}
    </g>`;
}
