/** Finding and making the elements of a page, and reaching the site's files. */

/**
 * The element that a template is known to hold.
 * @template {Element} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
export function find(parent, selector, type) {
  const found = parent.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`The page has no ${selector}`);
  return found;
}

/**
 * A new element. Strings among its children stay text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * The address of a path from the top of the edition that this page belongs to.
 * @param {string} path
 */
export function editionUrl(path) {
  return document.documentElement.dataset.base + path;
}

/** @type {Map<string, Promise<string>>} */
const requests = new Map();

/**
 * A file of this edition, fetched once. A request that fails is tried anew the next time.
 * @param {string} path
 */
export function fetchText(path) {
  const request =
    requests.get(path) ??
    fetch(editionUrl(path)).then((response) => {
      if (!response.ok) throw new Error(`${path}: ${response.status}`);
      return response.text();
    });
  requests.set(path, request);
  request.catch(() => requests.delete(path));
  return request;
}

/**
 * @param {string} path
 * @returns {Promise<any>}
 */
export async function fetchJson(path) {
  return JSON.parse(await fetchText(path));
}

/**
 * Hand the visitor a file that was made in the browser.
 * @param {Blob} blob
 * @param {string} name
 */
export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
