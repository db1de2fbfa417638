// Boxes that tell the user something.

import { element } from "../browser/dom.js";

/** `kind` is done, doubtful, wrong or empty. With "lasting" it stays when problems are cleared. */
export function notice(kind, title, ...content) {
  const role = kind.startsWith("wrong") && "alert";
  return element("div", { class: `notice ${kind}`, role }, title && element("b", {}, title), content);
}

export const list = (items) =>
  items.length > 0 &&
  element(
    "ul",
    {},
    items.map((item) => element("li", {}, item)),
  );
