// A lamp's beam: the sum of its layers. It takes no GPU, since the page must open on phones that
// cannot blend floats, and on office machines that have WebGL switched off.
import { LayerBeam } from "../lid-cookies.js";

/** @import { Box, Lamp } from "../lid-lamp.js" */

export const DEGREE = Math.PI / 180;

/**
 * By the trapezoid rule, with the solid angle cos V dH dV.
 * @param {LayerBeam} layer
 */
function fluxLmOf({ grid, nodesCd }) {
  const { width, height, vFirstDeg, hStepDeg, vStepDeg } = grid;
  let sumCd = 0;
  for (let y = 0; y < height; y++) {
    const row = nodesCd.subarray(y * width, (y + 1) * width);
    const rowCd = row.reduce((sum, cd) => sum + cd) - (row[0] + row[width - 1]) / 2;
    sumCd += (y % (height - 1) ? 1 : 0.5) * rowCd * Math.cos((vFirstDeg + y * vStepDeg) * DEGREE);
  }
  return sumCd * hStepDeg * vStepDeg * DEGREE ** 2;
}

export class Beam {
  #layers;

  /** @param {Lamp} lamp */
  constructor(lamp) {
    this.lamp = lamp;
    this.weights = new Float32Array(lamp.sources.length);
    this.#layers = lamp.layers.map((layer) => new LayerBeam(layer));
  }

  /** Call it once the weights have changed. */
  combine() {
    this.#layers.forEach((layer) => layer.combine(this.weights));
  }

  /**
   * NaN where no layer has data.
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
    return Math.max(sumCd, 0);
  }

  /**
   * The whole beam, at the nodes of every layer.
   * @param {(cd: number, hDeg: number, vDeg: number) => void} visit
   */
  #forEachNode(visit) {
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

  /** The peak and the flux. */
  figures() {
    const fluxLm = this.#layers.reduce((sum, layer) => sum + fluxLmOf(layer), 0);
    const found = { peakCd: 0, peakHDeg: 0, peakVDeg: 0, fluxLm };
    this.#forEachNode((cd, hDeg, vDeg) => {
      if (cd > found.peakCd) {
        Object.assign(found, { peakCd: cd, peakHDeg: hDeg, peakVDeg: vDeg });
      }
    });
    return found;
  }

  /**
   * The angles around all nodes that have so much, and around straight ahead.
   * @param {number} leastCd
   * @returns {Box}
   */
  windowAbove(leastCd) {
    const box = { left: -1, right: 1, bottom: -1, top: 1 };
    this.#forEachNode((cd, hDeg, vDeg) => {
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
