// What lidpack put into the page: a lamp or a pair, their modes, and the checks.
import { readLamp } from "../lid-lamp.js";
import { part } from "./elements.js";

/** @import { Lamp, Source } from "../lid-lamp.js" */
/** @import { Point } from "./boxes.js" */

/** @typedef {"pass" | "not covered" | "fail"} Verdict */

/**
 * @typedef {object} Test
 * @property {string} name
 * @property {string} kind as in lid-rules(5)
 * @property {Verdict} verdict
 * @property {Point[]} points H and V, in the beam as the page shows it
 * @property {Point | null} readAt likewise, of the reading in its row
 * @property {string[]} cells its row in the table of `lidpack check`
 * @property {string} note
 */

/**
 * One lamp's beam, or half the sum of two.
 * @typedef {object} JudgedBeam
 * @property {string} heading
 * @property {Verdict} verdict
 * @property {string[]} columns
 * @property {Test[]} tests
 * @property {string[]} notes
 * @property {string} movement says how the check aimed and shifted the beam; mostly empty
 */

/**
 * What `lidpack check` found. The page never judges a beam itself.
 * @typedef {object} Check
 * @property {string} title of the rule set
 * @property {string} beam such as "mode low"
 * @property {number[]} weights that were judged
 * @property {Verdict} verdict
 * @property {JudgedBeam[]} judged two where each lamp of a pair is judged
 * @property {string[]} warnings
 * @property {string[]} notes
 * @property {string} disclaimer
 */

/** @typedef {{isMountStated: boolean, checks: Check[]}} Facts */

/**
 * A beam with a name: one that came with the page, or the reader's edit of such a one. It never changes.
 * @typedef {object} Variant
 * @property {string} name
 * @property {Float32Array} weights one for each of the page's sources
 * @property {Check[]} checks of just these weights; an edit has none
 * @property {Variant} [original] of an edit
 */

/** @typedef {Source & {side: number, inLamp: number}} PageSource its lamp, and its number there */

/**
 * @typedef {object} Contents
 * @property {Lamp[]} lamps one, or the left and the right one
 * @property {PageSource[]} sources those of the first lamp, and then those of the second
 * @property {Variant[]} presets the modes, and any other beam that was sent or checked
 * @property {Variant} start
 * @property {Check[]} checks
 * @property {boolean} isMountStated or else the lamps' mount is only that of a usual car
 */

export const SIDE_NAMES = ["Left", "Right"];

/** @param {string} id of an element that holds base64 */
function bytesIn(id) {
  const text = atob(part(id).textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    bytes[i] = text.charCodeAt(i);
  }
  return bytes;
}

/**
 * @param {Float32Array} weights
 * @param {Float32Array} others
 */
export function areSame(weights, others) {
  return weights.every((weight, source) => weight === others[source]);
}

/**
 * One lamp's part of the page's weights.
 * @param {Lamp[]} lamps
 * @param {Float32Array} weights
 * @param {number} side
 */
export function weightsOfSide(lamps, weights, side) {
  const first = side === 0 ? 0 : lamps[0].sources.length;
  return weights.subarray(first, first + lamps[side].sources.length);
}

/**
 * @param {string} name
 * @param {Float32Array[]} parts the weights of each lamp
 * @returns {Variant}
 */
function presetOf(name, parts) {
  return { name, weights: Float32Array.from(parts.flatMap((weights) => [...weights])), checks: [] };
}

/**
 * The modes that --mode takes: a lamp with none of its own is whole in each of the other's.
 * @param {Lamp[]} lamps
 */
function sharedModes(lamps) {
  const leader = lamps.find(({ modes }) => modes.size > 1) ?? lamps[0];
  return [...leader.modes.keys()].flatMap((name) => {
    const parts = lamps.map(({ modes }) => modes.get(modes.size > 1 ? name : "all"));
    return parts.every((weights) => weights !== undefined) ? [presetOf(name, parts)] : [];
  });
}

/**
 * @param {Lamp[]} lamps
 * @param {Check[]} checks
 */
function findPresets(lamps, checks) {
  const presets = sharedModes(lamps);
  const sent = presetOf("as sent", lamps.map(({ startWeights }) => startWeights));
  const start = presets.find(({ weights }) => areSame(weights, sent.weights)) ?? sent;
  if (start === sent) {
    presets.unshift(sent);
  }
  for (const check of checks) {
    const judged = presetOf(check.beam, [Float32Array.from(check.weights)]);
    const isJudged = (/** @type {Variant} */ { weights }) => areSame(weights, judged.weights);
    if (!presets.some(isJudged)) {
      presets.push(judged);
    }
    presets.filter(isJudged).forEach((preset) => preset.checks.push(check));
  }
  return { presets, start };
}

/** @returns {Promise<Contents>} */
export async function readContents() {
  const packed = ["lamp", "right-lamp"].map(bytesIn).filter((bytes) => bytes.length > 0);
  const lamps = await Promise.all(packed.map(readLamp));
  /** @type {Facts} */
  const facts = JSON.parse(new TextDecoder().decode(bytesIn("facts")));
  const sources = lamps.flatMap((lamp, side) => lamp.sources.map((source, inLamp) => ({ ...source, side, inLamp })));
  return { ...facts, lamps, sources, ...findPresets(lamps, facts.checks) };
}
