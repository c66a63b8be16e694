// Which sources are chosen, and what the reader does to them.
import { clamp, countText } from "./elements.js";

/** @import { PageSource, Variant } from "./contents.js" */
/** @import { Workbench } from "./workbench.js" */

/** Sends "weights" when the shown beam changes, and "choice" when the chosen sources do. */
export class Dimmer extends EventTarget {
  #workbench;
  /** @type {Map<Variant, Float32Array>} for each preset, the sources' levels before they were last put out */
  #levelsBefore = new Map();
  /** @type {{weights: Float32Array} | undefined} the beam as it was when the slider began to move */
  #slide;
  /** The chosen sources are shown alone, at full level. That is only a look, and no edit. */
  isAlone = false;
  /** @type {number[]} all of one lamp; empty while a name is typed that no source has */
  chosen = [];
  /** The first of the sources that were last chosen. */
  anchor = 0;

  /**
   * @param {PageSource[]} sources
   * @param {Workbench} workbench
   */
  constructor(sources, workbench) {
    super();
    this.sources = sources;
    this.#workbench = workbench;
    workbench.addEventListener("change", () => this.showAlone(false));
    this.chooseBrightest(0);
  }

  /** The lamp that the chosen sources are in. */
  get side() {
    return this.sources[this.anchor].side;
  }

  get shownWeights() {
    if (!this.isAlone) {
      return this.#workbench.current.weights;
    }
    const weights = new Float32Array(this.sources.length);
    this.chosen.forEach((source) => weights.fill(1, source, source + 1));
    return weights;
  }

  get shownName() {
    const name = this.chosen.length === 1 ? this.sources[this.anchor].name : countText(this.chosen.length, "source");
    return this.isAlone ? `${name} alone` : this.#workbench.current.name;
  }

  get shownChecks() {
    return this.isAlone ? [] : this.#workbench.current.checks;
  }

  /** The mean weight of the chosen sources. */
  get chosenWeight() {
    const { weights } = this.#workbench.current;
    return this.chosen.reduce((sum, source) => sum + weights[source], 0) / (this.chosen.length || 1);
  }

  /** @param {number[]} sources */
  choose(sources) {
    this.chosen = sources;
    this.anchor = sources[0] ?? this.anchor;
    this.endSlide();
    this.dispatchEvent(new Event("choice"));
    if (this.isAlone) {
      this.showAlone(sources.length > 0);
    }
  }

  /** @param {number} side */
  chooseBrightest(side) {
    const { weights } = this.#workbench.current;
    const litCd = this.sources.map((source, i) => (source.side === side ? source.peakCd * weights[i] : -1));
    this.choose([litCd.indexOf(litCd.reduce((a, b) => Math.max(a, b)))]);
  }

  /** @param {boolean} isAlone */
  showAlone(isAlone) {
    this.isAlone = isAlone;
    this.dispatchEvent(new Event("weights"));
  }

  get #rememberedLevels() {
    const { original } = this.#workbench;
    const levels = this.#levelsBefore.get(original) ?? original.weights.slice();
    this.#levelsBefore.set(original, levels);
    return levels;
  }

  /**
   * @param {(source: number) => number} weightOf
   * @param {Float32Array} before what "Switch on" goes back to
   * @param {object} [gesture]
   */
  #change(weightOf, before, gesture) {
    const weights = this.#workbench.current.weights.slice();
    const remembered = this.#rememberedLevels;
    for (const source of this.chosen) {
      weights[source] = weightOf(source);
      remembered[source] = before[source] || remembered[source];
    }
    this.#workbench.edit(weights, gesture);
  }

  /**
   * All calls until the slide ends are one step, whatever levels it passes on the way.
   * @param {number} weight is rounded to whole percent
   */
  slideTo(weight) {
    this.#slide ??= { weights: this.#workbench.current.weights };
    this.#change(() => Math.round(100 * clamp(weight, 0, 1)) / 100, this.#slide.weights, this.#slide);
  }

  endSlide() {
    this.#slide = undefined;
  }

  /** Off if any is lit, and otherwise back to what each had. */
  switchChosen() {
    const isLit = this.chosenWeight > 0;
    const remembered = this.#rememberedLevels;
    this.endSlide();
    this.#change((source) => (isLit ? 0 : remembered[source] || 1), this.#workbench.current.weights);
  }
}
