// The beams that came with the page, the reader's edits of them, and which one is shown.
//
// Nothing here loses work. Editing a mode makes a new beam beside it, and each step can be undone.
import { areSame } from "./contents.js";

/** @import { Contents, Variant } from "./contents.js" */

/** @typedef {{edits: Variant[], current: Variant}} Work it is replaced, and never changed */

const MOST_UNDO_STEPS = 200;

/**
 * @param {Variant} original
 * @param {Float32Array} weights
 * @param {Variant[]} others the edits whose names are taken
 * @returns {Variant}
 */
export function newEdit(original, weights, others) {
  let name = `${original.name}, edited`;
  for (let number = 2; others.some((edit) => edit.name === name); number++) {
    name = `${original.name}, edited ${number}`;
  }
  return { name, weights, checks: [], original };
}

/** Sends "change". */
export class Workbench extends EventTarget {
  /** @type {Work[]} */
  #done = [];
  /** @type {Work[]} */
  #undone = [];
  /** @type {object | undefined} */
  #lastGesture;
  /** @type {Variant | undefined} */
  #lastEdit;

  /** @param {Contents} contents */
  constructor({ presets, start }) {
    super();
    this.presets = presets;
    /** @type {Work} */
    this.work = { edits: [], current: start };
  }

  get current() {
    return this.work.current;
  }

  /** The preset that is shown, or that the shown beam is an edit of. */
  get original() {
    return this.current.original ?? this.current;
  }

  /** Each preset, followed by its edits. */
  get variants() {
    return this.presets.flatMap((preset) => [preset, ...this.work.edits.filter(({ original }) => original === preset)]);
  }

  /** What there is to compare with: an edit's original, or the edit of this preset that was last shown. */
  get counterpart() {
    const own = this.work.edits.filter(({ original }) => original === this.current);
    return this.current.original ?? own.find((edit) => edit === this.#lastEdit) ?? own.at(-1);
  }

  get canUndo() {
    return this.#done.length > 0;
  }

  get canRedo() {
    return this.#undone.length > 0;
  }

  /**
   * @param {Work} work
   * @param {object} [gesture]
   */
  #set(work, gesture) {
    this.work = work;
    this.#lastGesture = gesture;
    this.#lastEdit = work.current.original ? work.current : this.#lastEdit;
    this.dispatchEvent(new Event("change"));
  }

  /** @param {Variant} variant */
  show(variant) {
    this.#set({ ...this.work, current: variant });
  }

  /**
   * A step that can be undone.
   * @param {Work} work
   * @param {object} [gesture] all steps of one gesture, such as a slider's drag, are undone together
   */
  replace(work, gesture) {
    if (!gesture || gesture !== this.#lastGesture) {
      this.#done = [...this.#done.slice(1 - MOST_UNDO_STEPS), this.work];
    }
    this.#undone = [];
    this.#set(work, gesture);
  }

  /**
   * An edit that comes back to its original's weights is no more.
   * @param {Float32Array} weights are kept
   * @param {object} [gesture]
   */
  edit(weights, gesture) {
    const { current, original } = this;
    const others = this.work.edits.filter((edit) => edit !== current);
    if (areSame(weights, current.weights)) {
      this.#set(this.work, this.#lastGesture);
    } else if (areSame(weights, original.weights)) {
      this.replace({ edits: others, current: original }, gesture);
    } else if (current.original) {
      const edited = { ...current, weights };
      const edits = this.work.edits.map((edit) => (edit === current ? edited : edit));
      this.replace({ edits, current: edited }, gesture);
    } else {
      const edited = newEdit(original, weights, others);
      this.replace({ edits: [...others, edited], current: edited }, gesture);
    }
  }

  reset() {
    this.edit(this.original.weights);
  }

  undo() {
    this.#step(this.#done, this.#undone);
  }

  redo() {
    this.#step(this.#undone, this.#done);
  }

  /**
   * @param {Work[]} from
   * @param {Work[]} to
   */
  #step(from, to) {
    const work = from.pop();
    if (work) {
      to.push(this.work);
      this.#set(work);
    }
  }
}
