// Building elements. Text always goes in as text.

export const one = (selector, root = document) => root.querySelector(selector);
export const all = (selector, root = document) => [...root.querySelectorAll(selector)];

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name.slice(2), value);
    else if (value || value === 0) made.setAttribute(name, value === true ? "" : value);
  }
  return fill(made, ...children);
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
  const listed = options.map(([value, words]) => element("option", { selected: value === chosen }, words));
  return element("select", { onchange, ...attributes }, listed);
}

export function checkbox(words, checked, toggle, attributes = {}) {
  const onchange = ({ target }) => toggle(target.checked);
  const box = element("input", { type: "checkbox", checked, onchange, ...attributes });
  return element("label", { class: "check" }, box, words);
}

export function labelled(words, control, hint = "") {
  const label = element("label", {}, element("span", {}, words), control);
  return element("div", { class: "field" }, label, hint && element("small", {}, hint));
}

export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

export function reveal(control) {
  for (let fold = control.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
  control.focus();
}

/** Redraw, and give the focus to the control that took the place of the one that had it. */
export function keepingFocus(redraw) {
  const { place, role } = document.activeElement.dataset ?? {};
  redraw();
  if (document.activeElement !== document.body || !(role ?? place)) return;
  one(role ? `[data-role="${CSS.escape(role)}"]` : `[data-place="${CSS.escape(place)}"]`)?.focus();
}

/** `take` gets each file that is picked. `opener` is the button that asks for one. */
export function filePicker(input, take, opener = null) {
  opener?.addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    if (input.files.length) take(input.files[0]);
    input.value = "";
  });
}

const DOWNLOAD_MS = 60000; // for the browser to have started saving

export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}
