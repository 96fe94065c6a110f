/** The wording of the page's scripts, which the page carries from the site's catalogue. */

/** @type {Record<string, string>} */
const texts = JSON.parse(document.getElementById("messages")?.textContent ?? "{}");

/**
 * A message as plain text, with its `{blanks}` filled.
 * @param {string} key
 * @param {Record<string, string | number>} [values]
 */
export function t(key, values = {}) {
  if (!(key in texts)) throw new Error(`This page does not carry the message ${key}`);
  return texts[key].replace(/\{(\w+)\}/g, (_, name) => String(values[name]));
}
