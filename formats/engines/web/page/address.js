// Keeps the reader's work in the page's address, so that a reload or a bookmark brings it back.
//
// After "#" stand, as in a query:
//   lamp=1x9k2f        a checksum of the sources and presets, since the rest names them by number
//   edit=0_3-7x0_9x0.5 one for each edit: its preset, then runs of sources and their weights
//   beam=1             the shown one, counting the presets and then the edits
//   chosen=3-7_9       sources
//   view=Wall, each setting by its id, and at=1.5_-0.5 for a cursor that is held
import { tell } from "./elements.js";
import { weightText } from "./saving.js";
import { setting, SETTINGS } from "./view-controls.js";
import { newEdit } from "./workbench.js";

/** @import { Contents, Variant } from "./contents.js" */
/** @import { Dimmer } from "./dimmer.js" */
/** @import { ViewControls } from "./view-controls.js" */
/** @import { Work, Workbench } from "./workbench.js" */

/** @typedef {{contents: Contents, workbench: Workbench, dimmer: Dimmer, views: ViewControls}} Page */

/** @param {Contents} contents */
function checksumOf({ sources, presets }) {
  const text = `${sources.map(({ name }) => name)}${presets.map(({ weights }) => weights.join())}`;
  let sum = 0x811c9dc5; // FNV-1a
  for (let i = 0; i < text.length; i++) {
    sum = Math.imul(sum ^ text.charCodeAt(i), 0x01000193);
  }
  return (sum >>> 0).toString(36);
}

/**
 * Joins neighbours that have the same suffix, as in "3-7x0".
 * @param {number[]} sources in rising order
 * @param {(source: number) => string} suffixOf
 */
function runsText(sources, suffixOf) {
  /** @type {{first: number, last: number, suffix: string}[]} */
  const runs = [];
  for (const source of sources) {
    const run = runs.at(-1);
    const suffix = suffixOf(source);
    if (run?.last === source - 1 && run.suffix === suffix) {
      run.last = source;
    } else {
      runs.push({ first: source, last: source, suffix });
    }
  }
  return runs.map(({ first, last, suffix }) => `${first}${last > first ? `-${last}` : ""}${suffix}`).join("_");
}

/**
 * @param {string} text such as "3-7", or "9"
 * @param {number} count of the things that it numbers
 */
function parseRun(text, count) {
  const found = /^(\d+)(?:-(\d+))?$/.exec(text);
  const [first, last] = [Number(found?.[1]), Number(found?.[2] ?? found?.[1])];
  if (!(first <= last && last < count)) {
    throw new RangeError("it is damaged");
  }
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

/**
 * @param {Variant[]} presets
 * @param {Variant} edit
 */
function editText(presets, { weights, original = presets[0] }) {
  const changed = [...weights.keys()].filter((source) => weights[source] !== original.weights[source]);
  return `${presets.indexOf(original)}_${runsText(changed, (source) => `x${weightText(weights[source])}`)}`;
}

/**
 * @param {Variant[]} presets
 * @param {string} text
 * @param {Variant[]} others
 */
function parseEdit(presets, text, others) {
  const [preset, ...runs] = text.split("_");
  const original = presets[parseRun(preset, presets.length)[0]];
  const weights = original.weights.slice();
  for (const [sources, level] of runs.map((run) => run.split("x"))) {
    const weight = level ? Number(level) : NaN;
    if (!(weight >= 0 && weight <= 1)) {
      throw new RangeError("it is damaged");
    }
    parseRun(sources, weights.length).forEach((source) => weights.fill(weight, source, source + 1));
  }
  return newEdit(original, weights, others);
}

/**
 * @param {Page} page
 * @param {string} checksum
 */
function stateText({ workbench: { presets, work }, dimmer, views }, checksum) {
  const { at, isHeld, isPlaced } = views.picture.cursor;
  const heeded = SETTINGS.filter((id) => id !== "side"); // that follows the chosen sources
  return new URLSearchParams([
    ["lamp", checksum],
    ...work.edits.map((edit) => ["edit", editText(presets, edit)]),
    ["chosen", runsText(dimmer.chosen.toSorted((a, b) => a - b), () => "") || String(dimmer.anchor)],
    ["view", views.name],
    ...heeded.map((id) => [id, setting(id).value]),
    ...(isHeld && isPlaced ? [["at", `${at.x}_${at.y}`]] : []),
    // Last, so that an address that was cut short is not taken for a whole one.
    ["beam", String([...presets, ...work.edits].indexOf(work.current))],
  ]).toString();
}

/**
 * @param {Variant[]} presets
 * @param {URLSearchParams} state
 * @returns {Work}
 */
function parseWork(presets, state) {
  /** @type {Variant[]} */
  const edits = [];
  state.getAll("edit").forEach((text) => edits.push(parseEdit(presets, text, edits)));
  const variants = [...presets, ...edits];
  return { edits, current: variants[parseRun(state.get("beam") ?? "", variants.length)[0]] };
}

/**
 * @param {ViewControls} views
 * @param {URLSearchParams} state
 */
function restoreView(views, state) {
  for (const id of SETTINGS) {
    const index = [...setting(id).options].findIndex(({ value }) => value === state.get(id));
    setting(id).selectedIndex = index < 0 ? setting(id).selectedIndex : index;
  }
  views.show(state.get("view") ?? "");
  const [x, y] = state.get("at")?.split("_").map(Number) ?? [];
  if (Number.isFinite(x + y)) {
    views.picture.holdCursorAt({ x, y });
  }
}

/**
 * Takes all of the address, or none of it.
 * @param {Page} page
 * @param {string} checksum
 */
function restore({ workbench, dimmer, views }, checksum) {
  const state = new URLSearchParams(location.hash.slice(1));
  try {
    if (state.get("lamp") !== checksum) {
      throw new RangeError("it is for another lamp, or for other modes");
    }
    const work = parseWork(workbench.presets, state);
    const chosen = (state.get("chosen") ?? "").split("_").flatMap((run) => parseRun(run, dimmer.sources.length));
    if (work.edits.length + workbench.work.edits.length > 0) {
      workbench.replace(work);
    } else {
      workbench.show(work.current);
    }
    dimmer.choose(chosen.filter((source) => dimmer.sources[source].side === dimmer.sources[chosen[0]].side));
    restoreView(views, state);
    tell("");
  } catch (error) {
    if (!(error instanceof RangeError)) {
      throw error;
    }
    tell(`What the address has after "#" was not used: ${error.message}.`);
  }
}

/** @param {Page} page */
export function keepInAddress(page) {
  const checksum = checksumOf(page.contents);
  const read = () => location.hash && restore(page, checksum);
  read();
  let written = stateText(page, checksum);
  const write = () => {
    const text = stateText(page, checksum);
    if (text !== written) {
      written = text;
      try {
        history.replaceState(null, "", `#${text}`);
      } catch {
        tell("This viewer does not let the page keep your work in its address. Save the weights before you leave.");
      }
    }
  };
  // Only once an action ends, since browsers limit how often the address may change.
  for (const type of ["pointerup", "click", "dblclick", "change", "keyup"]) {
    addEventListener(type, write);
  }
  addEventListener("hashchange", () => {
    read();
    written = stateText(page, checksum);
  });
}
