/** Fingers on a map. Plotly only pans with them, and has no hover without a mouse. */

/** @param {TouchList} touches */
function spread([one, other]) {
  return Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
}

/**
 * Zoom about the middle of the map on a pinch.
 * @param {HTMLElement} stage
 * @param {HTMLElement} plot
 * @param {(steps: [number, number, number]) => void} move
 * @returns {(station: number) => boolean} Whether a click on a station should open its page: a
 *   finger's first tap only shows its values.
 */
export function followTouch(stage, plot, move) {
  let [startSpread, scale, tapped, byFinger] = [0, 1, -1, false];

  /** @param {TouchEvent} event */
  function pinch(event) {
    if (event.touches.length === 2) {
      startSpread ||= spread(event.touches);
      scale = spread(event.touches) / startSpread;
      plot.style.scale = String(scale);
    }
    if (!startSpread) return;
    // Plotly saw the first finger land, so it must see it lift.
    if (event.type === "touchstart" || event.type === "touchmove") event.stopPropagation();
    if (event.cancelable) event.preventDefault();
    if (event.touches.length) return;
    plot.style.scale = "";
    [startSpread, tapped] = [0, -1];
    move([0, 0, 1 / scale]);
  }

  for (const type of /** @type {const} */ ([
    "touchstart",
    "touchmove",
    "touchend",
    "touchcancel",
  ])) {
    stage.addEventListener(type, pinch, { capture: true, passive: false });
  }
  stage.addEventListener(
    "pointerdown",
    (event) => (byFinger = event.pointerType === "touch"),
    true,
  );
  return (station) => {
    const again = tapped === station && !startSpread;
    tapped = station;
    return again || !byFinger;
  };
}
