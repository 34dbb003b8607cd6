// The form that submits a formula or a template.
import { useMemo, useRef, useState } from "preact/hooks";
import { html } from "#/html.js";
import { post } from "#/live/api.js";
import { blank, bodyOf, brought, mistakeIn } from "#/live/draft.js";
import { Preview, usePreview } from "#/live/preview.js";
import { Terms } from "#/live/terms.js";
import { withTimes } from "#/live/times.js";
import { listed } from "#/words.js";

export function Form({ site, objects, robots }) {
  const [draft, setDraft] = useState(blank);
  const [answer, setAnswer] = useState(null);
  const template = site.templates.find(({ name }) => name === draft.template);
  const body = bodyOf(draft, template);
  const mistake = mistakeIn(draft);
  const asked = usePreview(mistake ? null : body);
  const preview = mistake ? { mistake } : asked;
  const unanswered = useRef(null);
  const edit = (change) => {
    setDraft((old) => ({ ...old, ...change }));
    if (!answer?.pending) setAnswer(null);
  };
  const field = (key) => ({ value: draft[key], onInput: (event) => edit({ [key]: event.target.value }) });
  const submit = async (event) => {
    event.preventDefault();
    if (!body || mistake || answer?.pending) return;
    setAnswer({ pending: true, kind: "aside", text: "Planning…" });
    try {
      // A repeat must have the same body, though a time of day in it may mean tomorrow by now.
      if (unanswered.current?.draft !== draft) unanswered.current = { draft, body: await withTimes(body) };
      const task = await (await post("v1/tasks", unanswered.current.body)).json();
      setAnswer({ kind: "accepted", text: verdict(task), shares: task.shares, triggered: task.triggered });
      setDraft((old) => (old === draft ? blank(draft.template) : { ...old, spare: blank().spare }));
    } catch (error) {
      const unsure = !error.status || error.status >= 500;
      if (!unsure) unanswered.current = null;
      const text = unsure ? `No verdict: ${error.message}. It is safe to submit again.` : `Refused: ${error.message}`;
      setAnswer({ kind: "mistake", text });
    }
  };
  const onKeyDown = (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && submit(event);
  const picker = html`
    <select aria-label="Template" ...${field("template")}>
      <option value="">Formula</option>
      ${site.templates.map(({ name }) => html`<option value=${name}>Template: ${name}</option>`)}
    </select>`;
  const values = html`
    <${Values} ...${{ template, site, objects }} added=${brought(draft)} values=${draft.values}
      onChange=${(values) => edit({ values })} />`;
  const formula = html`
    <textarea aria-label="Formula" rows="2" required spellcheck=${false} autocapitalize="off" ...${field("formula")}
      placeholder=${example(site)} aria-invalid=${Boolean(preview?.excerpt)} aria-describedby="preview" />`;
  return html`
    <form class="panel compose" aria-label="New task" onSubmit=${submit} onKeyDown=${onKeyDown}>
      <header>
        <h2>New task</h2>
        ${site.templates.length > 0 && picker}
      </header>
      <div class="fields">
        ${template ? values : formula}
        <div id="preview" aria-live="polite">${body && preview && html`<${Preview} ...${preview} />`}</div>
        <div class="particulars">
          <label>Name<input placeholder=${draft.spare} autocomplete="off" ...${field("name")} /></label>
          <label>Priority<input inputmode="decimal" placeholder="1" ...${field("priority")} /></label>
          <label>Due<input placeholder="5m, 14:30" autocomplete="off" ...${field("deadline")} /></label>
          <button class="primary" aria-disabled=${Boolean(answer?.pending)}>Submit</button>
        </div>
        <${Terms} ...${{ site, robots, draft, edit, field }} />
        <div role="status">${answer && html`<${Answer} ...${answer} />`}</div>
      </div>
    </form>`;
}

const verdict = ({ name, state, reason }) => `${name} is ${state}${reason ? `: ${reason}` : "."}`;

function Answer({ kind, text, shares = [], triggered = [] }) {
  const sharing = html`
    <p class="warning">
      It shares a run with ${listed(shares)}: one run counts for all of them. If each needs its own, give the${" "}
      behaviour <code>shared: false</code>.
    </p>`;
  const also = triggered.length > 0 && html`<p class="aside">Its objects also triggered ${listed(triggered)}.</p>`;
  return html`<p class=${kind}>${text}</p>${also}${shares.length > 0 && sharing}`;
}

function Values({ template, site, objects, added, values, onChange }) {
  const names = useMemo(
    () => [...objects.keys(), ...site.region.keys()].map((name) => html`<option value=${name} />`),
    [site, objects],
  );
  const value = (key) => html`
    <label key=${key}>$${key}
      <input list="names" required autocomplete="off" value=${values.get(key) ?? ""}
        onInput=${(event) => onChange(new Map(values).set(key, event.target.value))} />
    </label>`;
  return html`
    <code class="template">${template.formula}</code>
    <div class="values">${template.placeholders.map(value)}</div>
    <datalist id="names">${added.map(({ name }) => html`<option value=${name} />`)}${names}</datalist>`;
}

function example(site) {
  const spell = (name) => (/^[\p{L}\d_.-]+$/u.test(name) ? name : `"${name}"`);
  const behavior = site.behaviors.find((one) => !one.object);
  return behavior ? `F ${spell(behavior.name)}(${spell(site.regions[0].name)})` : "F behavior(object, from, to)";
}
