/** Choosing a place by a click on the `picker` map of map_figure.html. */

import { find } from "../dom.js";
import { latitudeAt, nearest, northing } from "./geometry.js";

/**
 * @param {HTMLElement} stage The element with `data-viewport`.
 * @param {(lonDeg: number, latDeg: number) => void} picked
 * @returns {(lonDeg: number, latDeg: number) => void} Marks a place on the map.
 */
export function startPicker(stage, picked) {
  /** @type {import("./geometry.js").Viewport} */
  const view = JSON.parse(stage.dataset.viewport ?? "");
  const width = view.right - view.left;
  const pixels = find(stage, "svg", SVGSVGElement).viewBox.baseVal.width / width;

  /** @type {(lonDeg: number, latDeg: number) => void} */
  const mark = (lonDeg, latDeg) => {
    const x = (nearest(lonDeg, view.left + width / 2) - view.left) * pixels;
    const y = (view.top - northing(latDeg)) * pixels;
    find(stage, ".picked", SVGPathElement).setAttribute("d", `M${x} ${y}h0`);
  };

  stage.style.cursor = "crosshair";
  stage.addEventListener("click", (event) => {
    const box = stage.getBoundingClientRect();
    const lonDeg = nearest(view.left + (width * (event.clientX - box.left)) / box.width, 0);
    const latDeg = latitudeAt(view.top - (width * (event.clientY - box.top)) / box.width);
    mark(lonDeg, latDeg);
    picked(lonDeg, latDeg);
  });
  return mark;
}
