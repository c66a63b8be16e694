// A lamp's beam, added up as "Combining" in lid(5) says. It takes no GPU, since the page must open
// on phones that cannot blend floats, and on office machines that have WebGL switched off.
import { levelSizes } from "../lid-lamp.js";

/** @import { Box, Grid, Lamp, Patch } from "../lid-lamp.js" */
/** @typedef {{width: number, height: number, cd: Float32Array}} Plane */

export const DEGREE = Math.PI / 180;

/** @param {Uint16Array} halves */
function floatsOfHalves(halves) {
  const table = Float32Array.from({ length: 65536 }, (_, bits) => {
    const exponent = (bits >> 10) & 31;
    const fraction = (bits & 1023) / 1024;
    const size = exponent ? 2 ** (exponent - 15) * (1 + fraction) : 2 ** -14 * fraction;
    return bits >> 15 ? -size : size;
  });
  const floats = new Float32Array(halves.length);
  for (let i = 0; i < halves.length; i++) {
    floats[i] = table[halves[i]];
  }
  return floats;
}

/**
 * @param {Plane} plane
 * @param {Patch} patch
 * @param {Float32Array} texels
 * @param {number} weight
 */
function addPatch({ cd, width }, patch, texels, weight) {
  const stride = 4 * Math.ceil(patch.width / 4);
  const factor = weight * patch.scaleCd;
  for (let row = 0; row < patch.height; row++) {
    const from = patch.firstTexel + row * stride;
    const to = (patch.y + row) * width + patch.x;
    for (let column = 0; column < patch.width; column++) {
      cd[to + column] += factor * texels[from + column];
    }
  }
}

/**
 * The second nearest of `count` coarse nodes.
 * @param {number} fine
 * @param {number} count
 */
function farNode(fine, count) {
  return fine & 1 ? Math.min((fine >> 1) + 1, count - 1) : Math.max((fine >> 1) - 1, 0);
}

/**
 * @param {Plane} fine
 * @param {Plane} coarse
 */
function addEnlarged(fine, { cd, width, height }) {
  for (let y = 0; y < fine.height; y++) {
    const nearRow = (y >> 1) * width;
    const farRow = farNode(y, height) * width;
    for (let x = 0; x < fine.width; x++) {
      const near = x >> 1;
      const far = farNode(x, width);
      const inNearRow = 0.75 * cd[nearRow + near] + 0.25 * cd[nearRow + far];
      const inFarRow = 0.75 * cd[farRow + near] + 0.25 * cd[farRow + far];
      fine.cd[y * fine.width + x] += 0.75 * inNearRow + 0.25 * inFarRow;
    }
  }
}

/**
 * Bilinear between the grid's nodes, and NaN outside it.
 * @param {Float32Array} values
 * @param {Grid} grid
 * @param {number} hDeg
 * @param {number} vDeg
 */
function valueOnGrid(values, grid, hDeg, vDeg) {
  const SLACK = 1e-4; // so that rounding leaves an edge's own angle inside
  const x = (hDeg - grid.hFirstDeg) / grid.hStepDeg;
  const y = (vDeg - grid.vFirstDeg) / grid.vStepDeg;
  if (!(x > -SLACK && y > -SLACK && x < grid.width - 1 + SLACK && y < grid.height - 1 + SLACK)) {
    return NaN;
  }
  const column = Math.min(Math.trunc(x), grid.width - 2);
  const row = Math.min(Math.trunc(y), grid.height - 2);
  const below = row * grid.width + column;
  const above = below + grid.width;
  const lower = values[below] + (x - column) * (values[below + 1] - values[below]);
  const upper = values[above] + (x - column) * (values[above + 1] - values[above]);
  return lower + (y - row) * (upper - lower);
}

export class Beam {
  #texels;
  #levels;

  /** @param {Lamp} lamp */
  constructor(lamp) {
    const { texels } = lamp.cookies;
    this.lamp = lamp;
    this.weights = new Float32Array(lamp.sources.length);
    this.#texels = texels instanceof Uint16Array ? floatsOfHalves(texels) : texels;
    this.#levels = levelSizes(lamp).map(({ width, height }) => (
      { width, height, cd: new Float32Array(width * height) }));
  }

  /** Call it once the weights have changed. */
  combine() {
    const levels = this.#levels;
    levels.forEach((level) => level.cd.fill(0));
    for (const patch of this.lamp.cookies.patches) {
      if (this.weights[patch.source] > 0) {
        addPatch(levels[patch.level], patch, this.#texels, this.weights[patch.source]);
      }
    }
    for (let level = levels.length - 1; level > 0; level--) {
      addEnlarged(levels[level - 1], levels[level]);
    }
  }

  /**
   * NaN where the lamp has no data.
   * @param {number} hDeg
   * @param {number} vDeg
   */
  candela(hDeg, vDeg) {
    return Math.max(valueOnGrid(this.#levels[0].cd, this.lamp.grid, hDeg, vDeg), 0);
  }

  /**
   * `share` is how much of a cell the node stands for.
   * @param {(cd: number, hDeg: number, vDeg: number, share: number) => void} visit
   */
  #forEachNode(visit) {
    const { width, height, hFirstDeg, vFirstDeg, hStepDeg, vStepDeg } = this.lamp.grid;
    const { cd } = this.#levels[0];
    for (let y = 0; y < height; y++) {
      const rowShare = y % (height - 1) ? 1 : 0.5;
      for (let x = 0; x < width; x++) {
        const share = x % (width - 1) ? rowShare : rowShare / 2;
        visit(cd[y * width + x], hFirstDeg + x * hStepDeg, vFirstDeg + y * vStepDeg, share);
      }
    }
  }

  /** The peak, and the flux by the trapezoid rule with the solid angle cos V dH dV. */
  figures() {
    const cellSr = this.lamp.grid.hStepDeg * this.lamp.grid.vStepDeg * DEGREE ** 2;
    const found = { peakCd: 0, peakHDeg: 0, peakVDeg: 0, fluxLm: 0 };
    this.#forEachNode((cd, hDeg, vDeg, share) => {
      found.fluxLm += cd * share * cellSr * Math.cos(vDeg * DEGREE);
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
