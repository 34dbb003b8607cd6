// What a choice of one task, robot or rule singles out in every view.
export function focusOn(chosen, scene) {
  const task = scene.tasks.has(chosen?.task) ? chosen.task : undefined;
  const robot = scene.robots.has(chosen?.robot) ? chosen.robot : undefined;
  const rule = scene.rules.has(chosen?.rule) ? chosen.rule : undefined;
  const subtasks = new Set();
  const robots = new Set(robot === undefined ? [] : [robot]);
  if (task !== undefined) {
    for (const [id, subtask] of scene.subtasks) if (subtask.tasks.includes(task)) subtasks.add(id);
    for (const [name, one] of scene.robots) if (subtasks.has(one.subtask)) robots.add(name);
  }
  return { task, robot, rule, subtasks, robots, narrow: subtasks.size + robots.size > 0 };
}
