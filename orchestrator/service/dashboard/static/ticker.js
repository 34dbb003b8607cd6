import { useEffect, useRef } from "preact/hooks";

const CALM = matchMedia("(prefers-reduced-motion: reduce)");

/** While `running`, calls `tick` with the seconds since its last call. The style sheet glides robots in between. */
export function useTicker(running, tick) {
  const latest = useRef();
  latest.current = tick;
  useEffect(() => {
    if (!running) return;
    let last = performance.now();
    const timer = setInterval(
      () => {
        const now = performance.now();
        if (!document.hidden) latest.current((now - last) / 1000);
        last = now;
      },
      CALM.matches ? 1000 : 150,
    );
    return () => clearInterval(timer);
  }, [running]);
}
