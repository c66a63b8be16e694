// Where one lamp's sources lie in the map, and which of them a point or a dragged box means.
import { areaOf, boxAround, cornersOf, holds, middleOf, overlapOf, sizeOf, touches, widened } from "./boxes.js";

/** @import { Box } from "../lid-lamp.js" */
/** @import { Point } from "./boxes.js" */
/** @import { PageSource } from "./contents.js" */

const MOST_TRIED_FOR_COVER = 100; // of the largest; to try thousands of like pixels would be slow
const SAMPLE_SHARES = [0.1, 0.3, 0.5, 0.7, 0.9];
const LEAST_SEEN_SHARE = 0.2;
const MUCH_LARGER = 2; // than the median of the sources that a box touches, by area

export class SourceLayout {
  #sources;

  /**
   * @param {PageSource[]} sources of the page
   * @param {number} side
   */
  constructor(sources, side) {
    this.#sources = sources;
    /** Small sources are drawn over large ones, so that both can be clicked. */
    this.largestFirst = [...sources.keys()]
      .filter((source) => sources[source].side === side)
      .sort((a, b) => areaOf(this.boxOf(b)) - areaOf(this.boxOf(a)));
    /** Those that smaller ones all but cover, such as a low beam's shoulder behind a row of LEDs. */
    this.covered = this.largestFirst.slice(0, MOST_TRIED_FOR_COVER).filter((source, rank) => (
      this.#isCovered(this.boxOf(source), this.largestFirst.slice(rank + 1))));
    const whole = this.boxAroundAll(this.largestFirst);
    this.home = widened(whole, { x: 0.02 * sizeOf(whole).x || 1, y: 0.05 * sizeOf(whole).y || 1 });
  }

  /** @param {number} source */
  boxOf(source) {
    return this.#sources[source].coreDeg;
  }

  /** @param {number} source */
  middleOf(source) {
    return middleOf(this.boxOf(source));
  }

  /** @param {number[]} sources */
  boxAroundAll(sources) {
    return boxAround(sources.flatMap((source) => cornersOf(this.boxOf(source))));
  }

  /**
   * @param {Box} box
   * @param {number[]} others the sources that are drawn over it
   */
  #isCovered(box, others) {
    const size = sizeOf(box);
    const above = others.map((other) => this.boxOf(other)).filter((top) => touches(top, box));
    const samples = SAMPLE_SHARES.flatMap((across) => SAMPLE_SHARES.map((up) => (
      { x: box.left + across * size.x, y: box.bottom + up * size.y })));
    const seen = samples.filter((sample) => !above.some((top) => holds(top, sample)));
    return seen.length < LEAST_SEEN_SHARE * samples.length;
  }

  /**
   * The source on top.
   * @param {Point} angles
   */
  sourceAt(angles) {
    return this.largestFirst.findLast((source) => holds(this.boxOf(source), angles));
  }

  /**
   * All that a box touches, as the reader sees them. So a drag along a row of LEDs leaves out a much larger
   * source that lies hidden behind the row.
   * @param {Box} box
   */
  touchedBy(box) {
    const touched = this.largestFirst.filter((source) => touches(this.boxOf(source), box));
    const areas = touched.map((source) => areaOf(this.boxOf(source)));
    const largeArea = MUCH_LARGER * areas[areas.length >> 1];
    return touched.filter((source, rank) => {
      const own = this.boxOf(source);
      const mayHide = rank < MOST_TRIED_FOR_COVER && areas[rank] > largeArea;
      const isEnclosed = cornersOf(own).every((corner) => holds(box, corner));
      return !mayHide || isEnclosed || !this.#isCovered(overlapOf(own, box), touched.slice(rank + 1));
    });
  }

  /**
   * The nearest source that way, where a step aside counts more than one along.
   * @param {number} start
   * @param {Point} arrow
   */
  neighbour(start, arrow) {
    const ASIDE_COST = 4;
    const from = this.middleOf(start);
    let best = { source: start, cost: Infinity };
    for (const source of this.largestFirst) {
      const { x, y } = this.middleOf(source);
      const along = (x - from.x) * arrow.x + (y - from.y) * arrow.y;
      const aside = Math.abs((x - from.x) * arrow.y - (y - from.y) * arrow.x);
      const cost = along + ASIDE_COST * aside;
      best = along > aside / 2 + 1e-4 && cost < best.cost ? { source, cost } : best;
    }
    return best.source;
  }

  /** The width and the height of its small sources: a tenth of all are smaller still. */
  get smallSize() {
    const sizes = this.largestFirst.map((source) => sizeOf(this.boxOf(source)));
    const small = (/** @type {number[]} */ sides) => sides.sort((a, b) => a - b)[Math.floor(sides.length / 10)];
    return { x: small(sizes.map(({ x }) => x)), y: small(sizes.map(({ y }) => y)) };
  }
}
