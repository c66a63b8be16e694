// The weights as the reader changes them, and which sources are chosen.
import { clamp } from "./elements.js";

/** @import { Lamp } from "../lid-lamp.js" */

/** Sends "weights" and "choice" when those change. */
export class Dimmer extends EventTarget {
  #lastLit;

  /** @param {Lamp} lamp */
  constructor({ sources, startWeights }) {
    super();
    this.weights = startWeights.slice();
    this.#lastLit = new Float32Array(sources.length).fill(1);
    const lit = sources.map(({ peakCd }, source) => peakCd * startWeights[source]);
    /** Never empty. It starts as the brightest source. */
    this.chosen = [lit.indexOf(lit.reduce((a, b) => Math.max(a, b)))];
  }

  /** The mean weight of the chosen sources. */
  get chosenWeight() {
    return this.chosen.reduce((sum, source) => sum + this.weights[source], 0) / this.chosen.length;
  }

  /** @param {number[]} sources */
  choose(sources) {
    this.chosen = sources;
    this.dispatchEvent(new Event("choice"));
  }

  /** @param {Float32Array} weights */
  setAll(weights) {
    this.weights.set(weights);
    this.#lastLit.fill(1);
    this.dispatchEvent(new Event("weights"));
  }

  /** @param {(source: number) => number} weightOf */
  #change(weightOf) {
    for (const source of this.chosen) {
      this.#lastLit[source] = this.weights[source] || this.#lastLit[source];
      this.weights[source] = weightOf(source);
    }
    this.dispatchEvent(new Event("weights"));
  }

  /** @param {number} weight is rounded to whole percent */
  setChosen(weight) {
    this.#change(() => Math.round(100 * clamp(weight, 0, 1)) / 100);
  }

  /** Off if any is lit, and otherwise back to what each had. */
  switchChosen() {
    const isLit = this.chosenWeight > 0;
    this.#change((source) => (isLit ? 0 : this.#lastLit[source]));
  }

  showChosenAlone() {
    this.weights.fill(0);
    this.setChosen(1);
  }
}
