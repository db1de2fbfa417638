// The files in hand, and the choices made for reading them: the keywords of /v1/load.

export const LABEL_KINDS = {
  failure: "A failure",
  planned: "A planned stop",
  waiting: "Waiting on a neighbour",
  running: "Running",
};

/**
 * `sheet` and `log` are files, and without a sheet the log is for the line as it was typed. The browser stores this
 * object under these names:
 *   choices           the keywords that the user has chosen. Its own `choices` is the text of a saved file of them
 *   read, source      whether the sheet has been taken in, and how it was read
 *   sheetAnew         whether a choice since then bears on the sheet
 *   figuresAnew       whether a choice since the last reading may change the line's figures
 *   made              all the choices of the last reading, in the form in which they are saved
 *   told              the outcome of the last reading: its surveys and questions, and its notes or its refusal
 *   unlogged, logged  the failure data before and after the log
 *   earlierDoubts     the `doubtKey` of each doubt about an earlier log, whose figures the line still holds
 *   logDoubts         the doubts of the log's own report, which needs no line
 */
export const files = { sheet: null, log: null, choices: {} };

export const doubtKey = ({ question, taken, effect }) => `${question} ${taken} ${effect}`;
export const isAboutEarlierLog = (doubt) => Boolean(files.earlierDoubts?.includes(doubtKey(doubt)));

/** Whether the file that a doubt is about was read here. A scenario that was opened brings its doubts without it. */
export function hasFileOf(doubt) {
  if (files.logDoubts?.includes(doubt)) return true;
  return Boolean(files.made?.[doubt.about]) && !isAboutEarlierLog(doubt);
}

/** Take on an answer's keywords. Objects are merged, lists are extended, and an empty value takes a choice back. */
export function addChoices(keywords) {
  const { choices } = files;
  for (const [key, value] of Object.entries(keywords)) {
    if (Array.isArray(value)) {
      if (key in LABEL_KINDS) value.forEach(forgetLabel);
      choices[key] = [...new Set([...(choices[key] ?? []), ...value])];
    } else if (value === undefined || value === "") {
      delete choices[key];
      forgetSaved(key);
    } else if (typeof value === "object") {
      const merged = Object.entries({ ...choices[key], ...value });
      choices[key] = Object.fromEntries(merged.filter(([, each]) => each !== undefined));
    } else {
      choices[key] = value;
    }
  }
}

/** Take back whatever `addChoices` took on from these keywords. */
export function removeChoices(keywords) {
  const { choices } = files;
  for (const [key, value] of Object.entries(keywords)) {
    if (!choices[key]) continue;
    if (Array.isArray(value)) {
      choices[key] = choices[key].filter((each) => !value.includes(each));
    } else if (typeof value === "object") {
      const others = Object.entries(choices[key]).filter(([name, each]) => value[name] !== each);
      choices[key] = Object.fromEntries(others);
    } else if (choices[key] === value) {
      delete choices[key];
    }
  }
}

/** A keyword as it is now chosen, or else as saved choices gave it. */
export function inForce(key) {
  const usesSavedChoices = Boolean(files.choices.choices);
  if (!usesSavedChoices) return files.choices[key];
  return files.choices[key] ?? files.made?.log?.[key] ?? files.made?.table?.[key];
}

/** Take a keyword out of the saved choices in use, which would else bring it back. */
function forgetSaved(key) {
  if (inForce(key) === undefined) return;
  const saved = structuredClone(files.made);
  delete saved.log?.[key];
  delete saved.table?.[key];
  files.choices.choices = saved;
}

function forgetLabel(label) {
  for (const kind of Object.keys(LABEL_KINDS)) {
    if (files.choices[kind]) files.choices[kind] = files.choices[kind].filter((each) => each !== label);
  }
}

const TRAILING_UNIT = /\s*\[[^\]]*\]$/;

/** Beside a sheet, the keys of `columns` that belong to the log start with this. */
export const LOG_PREFIX = "log.";

/** The keywords of an answer about the log, with the log's prefix on each column that they name. */
export function forTheLog(keywords) {
  if (!keywords.columns) return keywords;
  const columns = {};
  for (const [field, column] of Object.entries(keywords.columns)) {
    if (field.startsWith(LOG_PREFIX)) columns[field] = column;
    else columns[LOG_PREFIX + field] = column;
  }
  return { ...keywords, columns };
}

/** The keywords that give a column its field, or none. `prefix` is "" for the sheet and `LOG_PREFIX` for the log. */
export function columnChoice(prefix, column, field, unit) {
  const names = [column.header, column.letter];
  const columns = { ...files.choices.columns };
  for (const [key, given] of Object.entries(columns)) {
    const isSameFile = key.startsWith(LOG_PREFIX) === Boolean(prefix);
    const isSameColumn = names.includes(given) || names.includes(given.replace(TRAILING_UNIT, ""));
    if (isSameFile && isSameColumn) columns[key] = undefined; // takes the earlier choice back
  }
  const name = column.header || column.letter;
  if (!field) columns[freeIgnoreKey(columns, prefix)] = name;
  else if (unit) columns[prefix + field] = `${name} [${unit}]`;
  else columns[prefix + field] = name;
  return { columns };
}

/** Each column that is not used needs a key of its own: ignore, ignore2, and so on. */
function freeIgnoreKey(columns, prefix) {
  let key = `${prefix}ignore`;
  for (let number = 2; columns[key]; number++) key = `${prefix}ignore${number}`;
  return key;
}

/** The keywords as the parts of a form: an object is JSON text, and a list a repeated part. */
export function formOf(keywords) {
  const form = new FormData();
  for (const [key, value] of Object.entries(keywords)) {
    for (const part of [value ?? []].flat()) {
      if (typeof part === "object" && !(part instanceof File)) form.append(key, JSON.stringify(part));
      else form.append(key, part);
    }
  }
  return form;
}
