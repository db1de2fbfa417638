// The files in hand, and the choices made for reading them: the keywords of /v1/load.

export const LABEL_KINDS = {
  failure: "A failure",
  planned: "A planned stop",
  waiting: "Waiting on a neighbour",
  running: "Running",
};

/**
 * `sheet` and `log` are files, and without a sheet the log is for the line as it was typed. The other entries are:
 *   read, source      whether the sheet has been taken in, and how it was read
 *   sheetAnew         whether a choice since then bears on the sheet
 *   made              all the choices of the last reading, in the form in which they are saved
 *   told              what the last reading said
 *   unlogged, logged  the failure data before and after the log
 */
export const files = { sheet: null, log: null, choices: {} };

/** Take on an answer's keywords. Objects are merged, lists are extended, and an empty value takes a choice back. */
export function choose(keywords) {
  const { choices } = files;
  for (const [key, value] of Object.entries(keywords)) {
    if (Array.isArray(value)) {
      if (key in LABEL_KINDS) value.forEach(forgetLabel);
      choices[key] = [...(choices[key] ?? []), ...value];
    } else if (value === undefined || value === "") delete choices[key];
    else if (typeof value === "object") {
      const merged = Object.entries({ ...choices[key], ...value });
      choices[key] = Object.fromEntries(merged.filter(([, each]) => each !== undefined));
    } else choices[key] = value;
  }
}

/** A keyword as it is now chosen, or else as saved choices gave it. */
export const inForce = (key) =>
  files.choices[key] ?? (files.choices.choices && (files.made?.log?.[key] ?? files.made?.table?.[key]));

function forgetLabel(label) {
  for (const kind of Object.keys(LABEL_KINDS)) {
    if (files.choices[kind]) files.choices[kind] = files.choices[kind].filter((each) => each !== label);
  }
}

const UNIT = /\s*\[[^\]]*\]$/;

/** The keywords that give a column of the sheet, or with `prefix` "log." of the log, its field or else none. */
export function columnChoice(prefix, column, field, unit) {
  const names = [column.header, column.letter];
  const same = ([key, given]) =>
    key.startsWith("log.") === Boolean(prefix) &&
    (names.includes(given) || names.includes(given.replace(UNIT, "")));
  const earlier = Object.entries(files.choices.columns ?? {});
  const columns = Object.fromEntries(earlier.map((pair) => [pair[0], same(pair) ? undefined : pair[1]]));
  let key = prefix + (field ?? "ignore");
  for (let n = 2; !field && columns[key]; n++) key = `${prefix}ignore${n}`;
  columns[key] = (column.header || column.letter) + (field && unit ? ` [${unit}]` : "");
  return { columns };
}

/** As the parts of a form: an object is JSON text, and a list a repeated part. */
export function formOf(keywords) {
  const form = new FormData();
  for (const [key, value] of Object.entries(keywords)) {
    for (const part of [value ?? []].flat()) {
      form.append(key, typeof part === "object" && !(part instanceof File) ? JSON.stringify(part) : part);
    }
  }
  return form;
}
