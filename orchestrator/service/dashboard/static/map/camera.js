// Panning and zooming, by pointer, wheel and keyboard, and the projection from metres to pixels that results.
import { useMemo, useRef, useState } from "preact/hooks";

const HOME = { zoom: 1, x: 0, y: 0 };
const MARGIN = 44; // pixels
const FOR_NAMES = 30; // more on the right, where regions' names go
const SMALL_FLEET = 40;
const MIDDLING_FLEET = 120;
const STRIDE = 60;

/** `apart`: the site's capacities keep robots from crowding in one place, so each can be drawn larger. */
export function useCamera(floor, size, robots, apart) {
  const [moved, move] = useState(HOME);
  const { zoom, x, y } = moved.floor === floor ? moved : HOME;
  const middle = { x: (size.width - FOR_NAMES) / 2, y: size.height / 2 };
  const drag = useRef(null);
  const update = (change) => move((old) => ({ ...change(old.floor === floor ? old : HOME), floor }));
  const pan = (right, down) => update((old) => ({ ...old, x: old.x + right, y: old.y + down }));
  // The point that stays put is measured from the middle.
  const magnify = (factor, right = 0, down = 0) =>
    update((old) => {
      const by = Math.min(200, Math.max(0.5, old.zoom * factor)) / old.zoom;
      return { zoom: old.zoom * by, x: right + (old.x - right) * by, y: down + (old.y - down) * by };
    });
  const reset = () => move(HOME);
  const keys = {
    ArrowLeft: () => pan(STRIDE, 0),
    ArrowRight: () => pan(-STRIDE, 0),
    ArrowUp: () => pan(0, STRIDE),
    ArrowDown: () => pan(0, -STRIDE),
    "+": () => magnify(1.4),
    "=": () => magnify(1.4),
    "-": () => magnify(1 / 1.4),
    0: reset,
  };
  const handlers = {
    onKeyDown(event) {
      if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      keys[event.key]();
    },
    onWheel(event) {
      event.preventDefault();
      const box = event.currentTarget.getBoundingClientRect();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      magnify(2 ** (-pixels / 400), event.clientX - box.x - middle.x, event.clientY - box.y - middle.y);
    },
    onPointerDown(event) {
      drag.current = event;
    },
    onPointerMove(event) {
      const last = drag.current;
      drag.current = last && event.buttons ? event : null;
      if (drag.current) pan(event.clientX - last.clientX, event.clientY - last.clientY);
    },
  };
  const least = apart && robots <= MIDDLING_FLEET ? 4.5 : apart || robots <= SMALL_FLEET ? 3 : 2;
  const lens = useMemo(() => lensOn(floor, size, zoom, least), [floor, size, zoom, least]);
  const shift = `translate(${middle.x + x} ${middle.y + y})`;
  return { lens, shift, handlers, magnify, reset };
}

/** Symbols keep a readable size at any zoom: `room` is the radius of a region's disc, and `dot` of a robot's. */
function lensOn({ bounds, spacing }, size, zoom, leastDot) {
  const fit = (pixels, metres) =>
    Math.max(1, pixels - 2 * Math.min(MARGIN, pixels / 9)) / Math.max(metres, spacing * 2);
  const scale = zoom * Math.min(fit(size.width - FOR_NAMES, bounds.width), fit(size.height, bounds.height));
  const room = Math.min(26, Math.max(3, spacing * scale * 0.33));
  return {
    scale,
    edge: Math.max((size.width + FOR_NAMES) / 2, (bounds.width * scale) / 2 + MARGIN), // where names must end
    top: -Math.max(size.height / 2, (bounds.height * scale) / 2 + Math.min(MARGIN, size.height / 9)),
    room,
    dot: Math.min(7, leastDot + room / 5),
    point: (region) => [(region.x - bounds.x) * scale, (bounds.y - region.y) * scale],
  };
}
