// A list with a filter. It is one stop for the Tab key, and the arrows move through its rows.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { html } from "#/html.js";
import { Blank } from "#/panel.js";
import { counted } from "#/words.js";

const MOST = 500;

/** `rows` are [name, entry]. `words` gives the text of an entry that the filter searches, and `row` draws it. */
export function List({ noun, rows, words, row, chosen }) {
  const [filter, setFilter] = useState("");
  const [visited, visit] = useState();
  const ref = useRef();
  useLayoutEffect(
    () => ref.current.querySelector("[aria-pressed=true]")?.scrollIntoView({ block: "nearest" }),
    [chosen],
  );
  const wanted = filter.trim().toLowerCase();
  const found = wanted
    ? rows.filter(([name, entry]) => `${name} ${words(entry)}`.toLowerCase().includes(wanted))
    : rows;
  const shown = found.slice(0, MOST);
  const stop = shown.some(([name]) => name === visited) ? visited : shown[0]?.[0];
  const item = ([name, entry]) =>
    html`<li key=${name} onFocusIn=${() => visit(name)}>${row(name, entry, name === stop ? 0 : -1)}</li>`;
  return html`
    <input class="filter" type="search" aria-label="Filter ${noun}s" placeholder="Filter by name or state"
      value=${filter} onInput=${(event) => setFilter(event.target.value)} />
    <div class="scroll" ref=${ref}>
      <ul class="rows" aria-label="${noun}s" onKeyDown=${step}>${shown.map(item)}</ul>
      ${!found.length && html`<${Blank}>${wanted ? `No ${noun} matches.` : `There is no ${noun} yet.`}<//>`}
      ${found.length > MOST && html`<${Blank}>The filter finds the other ${counted(found.length - MOST, noun)}.<//>`}
    </div>`;
}

function step(event) {
  const [list, item] = [event.currentTarget, event.target.closest("li")];
  const target = {
    ArrowUp: item.previousElementSibling,
    ArrowDown: item.nextElementSibling,
    Home: list.firstElementChild,
    End: list.lastElementChild,
  }[event.key];
  if (!target) return;
  event.preventDefault();
  target.querySelector("button").focus();
}
