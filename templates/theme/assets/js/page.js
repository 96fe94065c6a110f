/** What every page does: search, the version menu, and copy buttons. */

import { find } from "./dom.js";
import { t } from "./messages.js";
import { startSearch } from "./search.js";

const search = document.querySelector("form.search");
if (search instanceof HTMLFormElement) startSearch(search);

const versions = document.querySelector("details.versions");
if (versions instanceof HTMLDetailsElement) {
  for (const type of ["click", "focusin"]) {
    document.addEventListener(type, (event) => {
      if (!event.composedPath().includes(versions)) versions.open = false;
    });
  }
  versions.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    versions.open = false;
    find(versions, "summary", HTMLElement).focus();
  });
}

for (const box of document.querySelectorAll(".copyable")) {
  const text = find(box, "pre", HTMLElement);
  const button = find(box, "button", HTMLButtonElement);
  const label = button.textContent;
  button.addEventListener("click", async () => {
    // Where the clipboard is refused, the selection leaves one keystroke to do.
    getSelection()?.selectAllChildren(text);
    try {
      await navigator.clipboard.writeText(text.textContent ?? "");
      button.textContent = t("script.copied");
    } catch {
      button.textContent = t("script.selected");
    }
    setTimeout(() => (button.textContent = label), 2500);
  });
}
