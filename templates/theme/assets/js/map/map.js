/**
 * Decides when a static map becomes interactive. Plotly is 1.5 MB to fetch, so away from the map
 * page it waits until a visitor turns to the map.
 */

import { find } from "../dom.js";
import { t } from "../messages.js";

for (const figure of document.querySelectorAll("figure[data-map]")) {
  if (figure instanceof HTMLElement) prepare(figure);
}

/** @param {HTMLElement} figure */
function prepare(figure) {
  const stage = find(figure, ".map-stage", HTMLElement);
  const button = find(figure, "[data-action=start]", HTMLElement);
  const label = button.textContent;
  let started = false;

  async function start() {
    if (started) return;
    started = true;
    button.textContent = t("map.loading");
    try {
      const { startMap } = await import("./interactive.js");
      await startMap(figure, document.querySelector("form#map-controls"));
    } catch (error) {
      console.error(error);
      find(figure, "[data-remarks]", HTMLElement).textContent = t("script.not_loaded");
      button.textContent = label;
      started = false;
    }
  }

  figure.addEventListener("click", start);
  stage.addEventListener("pointermove", (event) => event.pointerType === "mouse" && start(), {
    once: true,
  });
  if ("eager" in figure.dataset) requestAnimationFrame(() => setTimeout(start));
}
