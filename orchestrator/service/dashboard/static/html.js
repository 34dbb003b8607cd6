// Templates make elements, and whatever is put into one with ${} becomes text or an attribute's value, never markup.
import htm from "htm";
import { h } from "preact";

export const html = htm.bind(h);

/** classes("bar", { late: true, faint: false }) is "bar late". */
export const classes = (always, switches) =>
  [always, ...Object.keys(switches).filter((key) => switches[key])].join(" ");
