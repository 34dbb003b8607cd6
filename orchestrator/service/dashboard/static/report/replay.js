import { EMPTY, patched } from "#/scene.js";

/** A function from a time to the scene then. `frames` are [t, patch]. It goes back by starting again. */
export function replay(frames) {
  let [scene, played] = [EMPTY, 0];
  return (t) => {
    const due = frames.findLastIndex(([at]) => at <= t) + 1;
    if (due < played) [scene, played] = [EMPTY, 0];
    if (due > played)
      scene = patched(
        scene,
        frames.slice(played, due).map(([, patch]) => patch),
      );
    played = due;
    return scene;
  };
}
