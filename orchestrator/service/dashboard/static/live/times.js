// Start times and deadlines. The daemon reads them, so the page takes just what a scenario and the command line take.
import { post } from "#/live/api.js";

const KEYS = ["not_before", "deadline"];

/** A browser that cannot tell its zone keeps UTC. */
const timeZone = () => new Intl.DateTimeFormat().resolvedOptions().timeZone?.replace("Etc/Unknown", "UTC") ?? "UTC";

/** The body, with its times of day fixed in the browser's time zone. `task` is the live task that it changes. */
export async function withTimes(body, { task, signal } = {}) {
  const typed = KEYS.filter((key) => body[key]);
  if (!typed.length) return body;
  const pick = (from) => Object.fromEntries(typed.map((key) => [key, from[key]]));
  const answer = await post("dashboard/times", { ...pick(body), timezone: timeZone(), task }, signal);
  return { ...body, ...pick(await answer.json()) };
}

/** A time that `withTimes` gave, in words. A time of day that has passed means tomorrow, so the day is always shown. */
export function inWords(when) {
  if (typeof when === "number") return `in ${duration(when)}`;
  const parts = { weekday: "short", day: "numeric", month: "short", hour: "numeric", minute: "2-digit" };
  return new Date(when).toLocaleString(undefined, parts);
}

/** As the daemon reads it: 1h30m. */
export function duration(seconds) {
  const counts = { h: Math.floor(seconds / 3600), m: Math.floor(seconds / 60) % 60, s: +(seconds % 60).toFixed(3) };
  const parts = Object.entries(counts).map(([unit, count]) => (count ? `${count}${unit}` : ""));
  return parts.join("") || "0s";
}
