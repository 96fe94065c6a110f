/** The search box, which finds stations and pages. Its index is fetched on first use. */

import { editionUrl, element, fetchJson, find } from "./dom.js";
import { t } from "./messages.js";

const MOST_STATIONS = 7;
const MOST_PAGES = 4;
const [GREEK, LATIN] = ["ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEZHIKMNOPTYX"];

/** @typedef {{title: string, link: string, detail: string, key: string, text: string}} Entry */

/**
 * Text without case or accents, so that "αθηνα" finds "Αθήνα"; and with Greek capitals as the Latin
 * ones that they look like, so that a code can be typed on either keyboard.
 * @param {string} text
 */
export function folded(text) {
  const capitals = text.normalize("NFD").replace(/\p{M}/gu, "").toUpperCase();
  return capitals.replace(/[Α-Ω]/g, (letter) => LATIN[GREEK.indexOf(letter)] ?? letter);
}

/**
 * @param {string[][]} rows Each a title, a link and more text.
 * @returns {Entry[]}
 */
function entries(rows) {
  return rows.map(([title, link, detail]) => {
    return { title, link, detail, key: folded(title), text: folded(`${title} ${detail}`) };
  });
}

/**
 * The entries that hold every word, with those first whose title fits best.
 * @param {Entry[]} among
 * @param {string} query
 */
function matches(among, query) {
  const words = query.split(/\s+/);
  const rank = (/** @type {Entry} */ { key }) =>
    key === query ? 0 : key.startsWith(query) ? 1 : key.includes(query) ? 2 : 3;
  return among
    .filter((entry) => words.every((word) => entry.text.includes(word)))
    .sort((a, b) => rank(a) - rank(b));
}

/**
 * @param {Entry} entry
 * @param {string} detail
 */
function item({ title, link }, detail) {
  const aside = element("span", { className: "note" }, detail);
  return element("li", {}, element("a", { href: editionUrl(link) }, title, " ", aside));
}

/** @param {HTMLFormElement} form */
export function startSearch(form) {
  const input = find(form, "input", HTMLInputElement);
  const panel = find(form, ".search-results", HTMLElement);
  const [status, list] = [find(panel, "p", HTMLElement), find(panel, "ul", HTMLElement)];
  /** @type {{stations: Entry[], pages: Entry[]} | undefined} */
  let index;

  async function show() {
    try {
      if (!index) {
        const data = await fetchJson("data/search.json");
        index = { stations: entries(data.stations), pages: entries(data.pages) };
      }
    } catch {
      panel.hidden = false;
      status.textContent = t("script.not_loaded");
      return;
    }
    const query = folded(input.value.trim());
    const [stations, pages] = [matches(index.stations, query), matches(index.pages, query)];
    const items = [
      stations.slice(0, MOST_STATIONS).map((entry) => item(entry, entry.detail)),
      pages.slice(0, MOST_PAGES).map((entry) => item(entry, t("script.page"))),
    ];
    // A page that is named comes before stations that only happen to hold the word.
    if (pages[0]?.key.includes(query) && !stations[0]?.key.startsWith(query)) items.reverse();
    panel.hidden = !query;
    list.replaceChildren(...(query ? items.flat() : []));
    const counts = { stations: stations.length, pages: pages.length };
    status.textContent = t(items.flat().length ? "script.found" : "script.nothing", counts);
  }

  input.addEventListener("input", show);
  input.addEventListener("focus", () => input.value && show());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    await show();
    list.querySelector("a")?.click();
  });
  form.addEventListener("keydown", (event) => {
    /** @type {HTMLElement[]} */
    const stops = [input, ...list.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      stops.at((stops.findIndex((stop) => stop === event.target) + step) % stops.length)?.focus();
    } else if (event.key === "Escape") {
      input.value = "";
      input.focus();
      panel.hidden = true;
    }
  });
  for (const type of ["click", "focusin"]) {
    document.addEventListener(type, (event) => {
      if (!event.composedPath().includes(form)) panel.hidden = true;
    });
  }
}
