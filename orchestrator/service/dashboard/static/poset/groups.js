// The R-poset falls into groups of tasks that share a subtask or an order. Each is drawn by itself.

/** A list of { tasks, members }, where members are [id, subtask]. With `only`, just those subtasks. */
export function groupsOf(subtasks, only) {
  const members = [...subtasks].filter(([id]) => !only.size || only.has(id));
  const leaders = new Map();
  const leader = (task) => {
    let found = task;
    while (leaders.has(found)) found = leaders.get(found);
    if (found !== task) leaders.set(task, found);
    return found;
  };
  for (const [, subtask] of members) {
    const earlier = Object.keys(subtask.after).map((id) => subtasks.get(id).tasks[0]);
    for (const task of [...subtask.tasks, ...earlier]) {
      const [one, other] = [leader(subtask.tasks[0]), leader(task)];
      if (one !== other) leaders.set(other, one);
    }
  }
  const groups = new Map();
  for (const member of members) {
    const key = leader(member[1].tasks[0]);
    if (!groups.has(key)) groups.set(key, { tasks: new Set(), members: [] });
    groups.get(key).members.push(member);
    for (const task of member[1].tasks) groups.get(key).tasks.add(task);
  }
  return [...groups.values()].map((group) => ({ ...group, tasks: [...group.tasks] }));
}
