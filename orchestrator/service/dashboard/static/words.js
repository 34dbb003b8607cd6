// Times, counts and names as people read them.
const two = (number) => String(number).padStart(2, "0");

/** A time on the trace's clock, or a duration: 4:05, 1:04:05, 2d 1:04:05. */
export function time(t) {
  const seconds = Math.max(0, Math.floor(t + 1e-6));
  const [days, hours] = [Math.floor(seconds / 86400), Math.floor(seconds / 3600) % 24];
  const minutes = Math.floor(seconds / 60) % 60;
  if (seconds < 3600) return `${minutes}:${two(seconds % 60)}`;
  return `${days ? `${days}d ` : ""}${hours}:${two(minutes)}:${two(seconds % 60)}`;
}

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** r2 comes before r10. */
export const byName = new Intl.Collator(undefined, { numeric: true }).compare;

export function shortened(text, most) {
  const signs = [...text];
  return signs.length <= most ? text : `${signs.slice(0, Math.max(0, most - 1)).join("")}…`;
}

const MOST_LISTED = 5;

export function listed(names) {
  const rest = names.length - MOST_LISTED;
  return names.slice(0, MOST_LISTED).join(", ") + (rest > 0 ? ` and ${rest.toLocaleString("en")} more` : "");
}
