// A lamp's beam: the sum of its layers. It takes no GPU, since the page must open on phones that
// cannot blend floats, and on office machines that have WebGL switched off.
import { LayerBeam } from "../lid-cookies.js";
import { areSame } from "./contents.js";

/** @import { Box, Lamp } from "../lid-lamp.js" */

export const DEGREE = Math.PI / 180;
export const SOURCES_PER_TOLERANCE = 20; // a beam's absolute tolerance over a cookie's; see lid(5)

/** @typedef {(hDeg: number, vDeg: number) => boolean} Region */

/**
 * By the trapezoid rule, with the solid angle cos V dH dV.
 * @param {LayerBeam} layer
 * @param {Region} [region]
 */
function fluxLmOf({ grid, nodesCd }, region) {
  const { width, height, hFirstDeg, vFirstDeg, hStepDeg, vStepDeg } = grid;
  let sumCd = 0;
  for (let y = 0; y < height; y++) {
    const vDeg = vFirstDeg + y * vStepDeg;
    let rowCd = 0;
    for (let x = 0; x < width; x++) {
      if (!region || region(hFirstDeg + x * hStepDeg, vDeg)) {
        rowCd += (x % (width - 1) ? 1 : 0.5) * nodesCd[y * width + x];
      }
    }
    sumCd += (y % (height - 1) ? 1 : 0.5) * rowCd * Math.cos(vDeg * DEGREE);
  }
  return sumCd * hStepDeg * vStepDeg * DEGREE ** 2;
}

export class Beam {
  #layers;
  /** @type {{cd: number, hDeg: number, vDeg: number} | undefined} */
  #peak;

  /** @param {Lamp} lamp */
  constructor(lamp) {
    this.lamp = lamp;
    this.weights = new Float32Array(lamp.sources.length);
    this.#layers = lamp.layers.map((layer) => new LayerBeam(layer));
  }

  /** @param {Float32Array} weights */
  setWeights(weights) {
    if (!areSame(weights, this.weights)) {
      this.weights.set(weights);
      this.#layers.forEach((layer) => layer.combine(weights));
      this.#peak = undefined;
    }
  }

  /**
   * Whether a scan reached the nearest node of the lamp's grid.
   * @param {number} hDeg
   * @param {number} vDeg
   */
  #wasMeasured(hDeg, vDeg) {
    const { grid, measuredRows } = this.lamp;
    const edges = measuredRows?.[Math.round((vDeg - grid.vFirstDeg) / grid.vStepDeg)];
    const x = Math.round((hDeg - grid.hFirstDeg) / grid.hStepDeg);
    return !edges || edges.findLastIndex((edge) => edge <= x) % 2 === 0;
  }

  /**
   * NaN where there is no data.
   * @param {number} hDeg
   * @param {number} vDeg
   */
  candela(hDeg, vDeg) {
    let sumCd = NaN;
    for (const layer of this.#layers) {
      const cd = layer.candela(hDeg, vDeg);
      if (!Number.isNaN(cd)) {
        sumCd = (sumCd || 0) + cd;
      }
    }
    // The lamp's grid may be coarser than a layer, so light counts as measured wherever there is some.
    const isDark = sumCd <= SOURCES_PER_TOLERANCE * this.lamp.tolerance.absoluteCd;
    return isDark && !this.#wasMeasured(hDeg, vDeg) ? NaN : Math.max(sumCd, 0);
  }

  /**
   * The whole beam, at the nodes of every layer.
   * @param {(cd: number, hDeg: number, vDeg: number) => void} visit
   */
  forEachNode(visit) {
    for (const { grid } of this.#layers) {
      for (let y = 0; y < grid.height; y++) {
        const vDeg = grid.vFirstDeg + y * grid.vStepDeg;
        for (let x = 0; x < grid.width; x++) {
          const hDeg = grid.hFirstDeg + x * grid.hStepDeg;
          visit(this.candela(hDeg, vDeg), hDeg, vDeg);
        }
      }
    }
  }

  /** @param {Region} [region] without one, everywhere */
  fluxLm(region) {
    return this.#layers.reduce((sum, layer) => sum + fluxLmOf(layer, region), 0);
  }

  peak() {
    if (!this.#peak) {
      const found = (this.#peak = { cd: 0, hDeg: 0, vDeg: 0 });
      this.forEachNode((cd, hDeg, vDeg) => {
        if (cd > found.cd) {
          Object.assign(found, { cd, hDeg, vDeg });
        }
      });
    }
    return this.#peak;
  }

  /**
   * The angles around all nodes that have so much, and around straight ahead.
   * @param {number} leastCd
   * @returns {Box}
   */
  windowAbove(leastCd) {
    const box = { left: -1, right: 1, bottom: -1, top: 1 };
    this.forEachNode((cd, hDeg, vDeg) => {
      if (cd > leastCd) {
        box.left = Math.min(box.left, hDeg);
        box.right = Math.max(box.right, hDeg);
        box.bottom = Math.min(box.bottom, vDeg);
        box.top = Math.max(box.top, vDeg);
      }
    });
    return box;
  }
}
