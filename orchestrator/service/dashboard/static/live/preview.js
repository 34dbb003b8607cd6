// What the daemon makes of a draft: its first mistake, or its warnings and what it asks for.
import { useEffect, useState } from "preact/hooks";
import { html } from "#/html.js";
import { post } from "#/live/api.js";
import { inWords, withTimes } from "#/live/times.js";

const PAUSE = 250; // milliseconds without a keystroke
const SECTIONS = {
  times: "Times",
  subtasks: "Subtasks",
  choices: "Choices",
  orders: "Orders",
  bans: "Bans",
  presences: "Presences",
  terms: "Terms",
};

/** `body` is null while there is nothing to look at. */
export function usePreview(body) {
  const [preview, setPreview] = useState(null);
  useEffect(() => {
    if (!body) return setPreview(null);
    const asking = new AbortController();
    const ask = async () => {
      const answer = await previewOf(body, asking.signal).catch(({ status, message }) =>
        status === 422 ? { mistake: message } : { remark: `no preview: ${message}` },
      );
      if (!asking.signal.aborted) setPreview(answer);
    };
    const timer = setTimeout(ask, PAUSE);
    return () => {
      clearTimeout(timer);
      asking.abort();
    };
  }, [JSON.stringify(body)]);
  return preview;
}

async function previewOf(body, signal) {
  const timed = await withTimes(body, { signal });
  const { explanation, ...rest } = await (await post("dashboard/preview", timed, signal)).json();
  const times = [
    timed.not_before !== null && `It starts ${inWords(timed.not_before)} at the earliest.`,
    timed.deadline !== null && `It is due ${inWords(timed.deadline)}.`,
  ];
  return { ...rest, explanation: explanation && { ...explanation, times: times.filter(Boolean) } };
}

export function Preview({ mistake, excerpt, remark, explanation }) {
  if (remark) return html`<p class="aside">${remark}</p>`;
  if (mistake) {
    const [before, at, after] = excerpt ?? [];
    const pointer = html`<code>${before}<mark>${at || " "}</mark>${after}</code>`;
    return html`<p class="mistake">${(before || at) && pointer}${mistake}</p>`;
  }
  const section = ([key, title]) =>
    explanation[key].length > 0 &&
    html`<dt>${title}</dt>${explanation[key].map((sentence) => html`<dd>${sentence}</dd>`)}`;
  return html`
    ${explanation.warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
    <dl class="explanation" tabindex="0" aria-label="What it asks for">${Object.entries(SECTIONS).map(section)}</dl>`;
}
