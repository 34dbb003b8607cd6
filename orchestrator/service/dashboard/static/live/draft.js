// What has been typed into the form, and the submission that it makes.

// The spare name is drawn once for each draft, so that sending it again after a lost answer makes no second task.
export function blank(template = "") {
  const spare = `task-${crypto.getRandomValues(new Uint32Array(1))[0].toString(36)}`;
  const terms = { priority: "", deadline: "", notBefore: "", robots: "", sameRobot: false, preempt: false };
  return { spare, template, name: "", formula: "", values: new Map(), objects: [], ...terms };
}

/** Null while there is no formula, or a template lacks a value. */
export function bodyOf(draft, template) {
  const common = {
    name: draft.name.trim() || draft.spare,
    priority: draft.priority.trim() || null,
    deadline: draft.deadline.trim() || null,
    not_before: draft.notBefore.trim() || null,
    robots: namesIn(draft.robots),
    same_robot: draft.sameRobot,
    preempt: draft.preempt,
    objects: Object.fromEntries(brought(draft).map((item) => [item.name.trim(), objectOf(item)])),
  };
  if (!template) return draft.formula.trim() ? { ...common, formula: draft.formula } : null;
  const values = template.placeholders.map((key) => [key, draft.values.get(key)?.trim()]);
  return values.every(([, value]) => value)
    ? { ...common, template: template.name, with: Object.fromEntries(values) }
    : null;
}

/** The one mistake that the daemon cannot see, since a body has each object's name only once. */
export function mistakeIn(draft) {
  const names = brought(draft).map((item) => item.name.trim());
  const twice = names.find((name, index) => names.indexOf(name) < index);
  return twice === undefined ? null : `two of its objects are named "${twice}"`;
}

/** Commas part them. One that has a comma itself is written in quotes. */
export function namesIn(text) {
  const found = [...text.matchAll(/\s*"([^"]*)"\s*(?=,|$)|([^,]+)/g)];
  return found.map(([, quoted, bare]) => quoted ?? bare.trim()).filter(Boolean);
}

export const brought = (draft) => draft.objects.filter((item) => item.name.trim() || item.at.trim());

function objectOf({ type, at, values }) {
  const given = [...values].filter(([, value]) => value.trim());
  return { type, at: at.trim() || null, with: Object.fromEntries(given) };
}
