// A scene is a Map for each section. Sections that a patch leaves alone stay the same object, so views can skip them.
const SECTIONS = "fleet tasks subtasks plan runs robots objects confirmations stuck rules bans closed".split(" ");

export const EMPTY = Object.fromEntries(SECTIONS.map((name) => [name, new Map()]));

export function patched(scene, patches) {
  const next = { ...scene };
  for (const patch of patches) {
    for (const [name, entries] of Object.entries(patch)) {
      if (next[name] === scene[name]) next[name] = new Map(scene[name]);
      for (const [key, entry] of Object.entries(entries)) {
        if (entry === null) next[name].delete(key);
        else next[name].set(key, entry);
      }
    }
  }
  return next;
}
