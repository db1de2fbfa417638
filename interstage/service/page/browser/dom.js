// Building elements. Text always goes in as text.

const DOWNLOAD_MS = 60000; // for the browser to have started saving

export const one = (selector, root = document) => root.querySelector(selector);
export const all = (selector, root = document) => [...root.querySelectorAll(selector)];

/** Make an element. An attribute such as `onclick` adds a listener, and one that is false or empty is left out. */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.replace(/^on/, ""), value);
    else if (value === true) node.setAttribute(name, "");
    else if (value || value === 0) node.setAttribute(name, value);
  }
  return fill(node, ...children);
}

/** Replace what `parent` holds. Lists are flattened, and what is false or empty is left out. */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return parent;
}

export const button = (text, onclick, attributes = {}) =>
  element("button", { type: "button", onclick, ...attributes }, text);

/** `options` are pairs of a value and its words. The values may be anything: `choose` gets the one chosen. */
export function select(options, chosen, choose, attributes = {}) {
  const onchange = ({ target }) => choose(options[target.selectedIndex][0]);
  const items = options.map(([value, words]) => element("option", { selected: value === chosen }, words));
  return element("select", { onchange, ...attributes }, items);
}

export function checkbox(words, checked, toggle, attributes = {}) {
  const onchange = ({ target }) => toggle(target.checked);
  const box = element("input", { type: "checkbox", checked, onchange, ...attributes });
  return element("label", { class: "check" }, box, words);
}

export function labelled(words, control, hint = "") {
  const label = element("label", {}, element("span", {}, words), control);
  const field = element("div", { class: "field" }, label);
  if (hint) field.append(element("small", {}, hint));
  return field;
}

export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

/** Open every fold around a control, and give it the focus. */
export function reveal(control) {
  let fold = control.closest("details");
  while (fold) {
    fold.open = true;
    fold = fold.parentElement.closest("details");
  }
  control.focus();
}

/** Redraw, and give the focus to the control that took the place of the one that had it. */
export function keepingFocus(redraw) {
  const { place, role } = document.activeElement.dataset ?? {};
  redraw();
  const lostFocus = document.activeElement === document.body;
  if (!lostFocus) return;
  if (role) one(`[data-role="${CSS.escape(role)}"]`)?.focus();
  else if (place) one(`[data-place="${CSS.escape(place)}"]`)?.focus();
}

/** `take` gets each file that is picked. `opener` is the button that asks for one. */
export function filePicker(input, take, opener = null) {
  opener?.addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    if (input.files.length) take(input.files[0]);
    input.value = "";
  });
}

export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

/** Such as "1 crew" or "2 crews". `written` is the count as it is to be shown. */
export function counted(count, noun, written = count) {
  if (count === 1) return `${written} ${noun}`;
  return `${written} ${noun}s`;
}
