// The form that submits a formula or a template.
import { useMemo, useState } from "preact/hooks";
import { html } from "#/html.js";
import { post } from "#/live/api.js";
import { Preview, usePreview } from "#/live/preview.js";

// The spare name is drawn once for each draft, so that sending it again after a lost answer makes no second task.
function blank(template = "") {
  const spare = `task-${crypto.getRandomValues(new Uint32Array(1))[0].toString(36)}`;
  return { spare, template, name: "", formula: "", values: new Map(), priority: "", deadline: "" };
}

function bodyOf(draft, template) {
  const common = {
    name: draft.name.trim() || draft.spare,
    priority: draft.priority || null,
    deadline: draft.deadline || null,
  };
  if (!template) return draft.formula.trim() ? { ...common, formula: draft.formula } : null;
  const values = template.placeholders.map((key) => [key, draft.values.get(key)?.trim()]);
  return values.every(([, value]) => value)
    ? { ...common, template: template.name, with: Object.fromEntries(values) }
    : null;
}

export function Form({ site, objects }) {
  const [draft, setDraft] = useState(blank);
  const [answer, setAnswer] = useState(null);
  const template = site.templates.find(({ name }) => name === draft.template);
  const body = bodyOf(draft, template);
  const preview = usePreview(body);
  const edit = (change) => {
    setDraft((old) => ({ ...old, ...change }));
    if (!answer?.pending) setAnswer(null);
  };
  const field = (key) => ({ value: draft[key], onInput: (event) => edit({ [key]: event.target.value }) });
  const submit = async (event) => {
    event.preventDefault();
    if (!body || answer?.pending) return;
    setAnswer({ pending: true, kind: "aside", text: "Planning…" });
    try {
      const task = await (await post("v1/tasks", body)).json();
      setAnswer({ kind: "accepted", text: `${task.name} is ${task.state}${task.reason ? `: ${task.reason}` : "."}` });
      setDraft((old) => (old === draft ? blank(draft.template) : { ...old, spare: blank().spare }));
    } catch (error) {
      const unsure = !error.status || error.status >= 500;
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
    <${Values} ...${{ template, site, objects }} values=${draft.values} onChange=${(values) => edit({ values })} />`;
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
          <label>Due in, s<input inputmode="decimal" ...${field("deadline")} /></label>
          <button class="primary" aria-disabled=${Boolean(answer?.pending)}>Submit</button>
        </div>
        <div role="status">${answer && html`<p class=${answer.kind}>${answer.text}</p>`}</div>
      </div>
    </form>`;
}

function Values({ template, site, objects, values, onChange }) {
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
    <datalist id="names">${names}</datalist>`;
}

function example(site) {
  const spell = (name) => (/^[\p{L}\d_.-]+$/u.test(name) ? name : `"${name}"`);
  const behavior = site.behaviors.find((one) => !one.object);
  return behavior ? `F ${spell(behavior.name)}(${spell(site.regions[0].name)})` : "F behavior(object, from, to)";
}
