// Boxes that tell the user something.

import { element } from "../browser/dom.js";

/** `kind` is done, doubtful, wrong or empty. With "lasting" it stays when problems are cleared. */
export function notice(kind, title, ...content) {
  const attributes = { class: `notice ${kind}` };
  if (kind.startsWith("wrong")) attributes.role = "alert";
  const box = element("div", attributes, content);
  if (title) box.prepend(element("b", {}, title));
  return box;
}

/** A list with a bullet for each item, or null if there are none. */
export function bulletList(items) {
  if (!items.length) return null;
  const bullets = items.map((item) => element("li", {}, item));
  return element("ul", {}, bullets);
}
