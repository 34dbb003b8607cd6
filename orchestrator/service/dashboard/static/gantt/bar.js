// One run in a robot's row: a pale frame for what was planned, and a solid bar for what has happened.
import { classes, html } from "#/html.js";
import { shortened, time } from "#/words.js";

const LETTER = 5.9; // pixels

/** Draws one `part`, so that a row can put all its frames beneath all its solid bars. */
export function Bar({ bar, part, x, height, now, colour, faint, tasks }) {
  const actual = bar.start === undefined ? null : [bar.start, bar.end ?? Math.max(now, bar.start)];
  const [span, inset] = part === "actual" ? [actual, 4] : [bar.planned, 1.5];
  if (!span) return null;
  const [left, width] = [x(span[0]), Math.max(2, x(span[1]) - x(span[0]) - 1)];
  const room = part === "planned" && actual ? 0 : Math.floor((width - 6) / LETTER);
  const text = bar.label.length <= room ? bar.label : shortened(bar.behavior, room);
  const about = [
    bar.label,
    tasks && `for ${tasks.join(", ")}`,
    bar.team.length ? `team: ${bar.team.join(", ")}` : "interrupted",
    bar.planned && `planned: ${bar.planned.map(time).join(" to ")}`,
    actual && `actual: ${time(bar.start)} ${bar.outcome ? `to ${time(bar.end)}, ${bar.outcome}` : "until now"}`,
  ];
  return html`
    <g class=${classes(`bar ${part}`, { faint, abandoned: bar.outcome === "abandoned" })} style=${{ color: colour }}>
      <title>${about.filter(Boolean).join("\n")}</title>
      <rect x=${left} y=${inset} width=${width} height=${height - 2 * inset} rx="2.5" />
      ${room >= 4 && html`<text x=${left + 4} y=${height / 2}>${text}</text>`}
    </g>`;
}
