// Adds up a layer's cookies without a GPU, as "Combining" in lid(5) says.

/** @import { Cookies, Grid, Layer, Patch } from "./lid-lamp.js" */
/** @typedef {{width: number, height: number, cd: Float32Array}} Plane */

const COOKIE_ARRAY_SIDE = 1024; // as in combine.frag

/**
 * The nodes of each level of the cookies' pyramid, from the finest.
 * @param {Layer} layer
 */
export function levelSizes({ grid, cookies }) {
  return Array.from({ length: cookies.levelCount }, (_, level) => ({
    width: Math.ceil(grid.width / 2 ** level),
    height: Math.ceil(grid.height / 2 ** level),
  }));
}

/** @param {Cookies} cookies */
function texelsAsFloats({ texels }) {
  if (texels instanceof Float32Array) {
    return texels;
  }
  const table = Float32Array.from({ length: 65536 }, (_, bits) => {
    const exponent = (bits >> 10) & 31;
    const fraction = (bits & 1023) / 1024;
    const size = exponent ? 2 ** (exponent - 15) * (1 + fraction) : 2 ** -14 * fraction;
    return bits >> 15 ? -size : size;
  });
  const floats = new Float32Array(texels.length);
  for (let i = 0; i < texels.length; i++) {
    floats[i] = table[texels[i]];
  }
  return floats;
}

/** @param {{width: number}} patch */
function strideOf({ width }) {
  return 4 * Math.ceil(width / 4);
}

/**
 * @param {Plane} plane
 * @param {Patch} patch
 * @param {Float32Array} texels
 * @param {number} weight
 */
function addPatch({ cd, width }, patch, texels, weight) {
  const stride = strideOf(patch);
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

/** One layer's share of a beam, on that layer's own grid. */
export class LayerBeam {
  #patches;
  #texels;
  #levels;

  /** @param {Layer} layer */
  constructor(layer) {
    this.grid = layer.grid;
    this.#patches = layer.cookies.patches;
    this.#texels = texelsAsFloats(layer.cookies);
    this.#levels = levelSizes(layer).map(({ width, height }) => (
      { width, height, cd: new Float32Array(width * height) }));
  }

  /** @param {ArrayLike<number>} weights of all the lamp's sources */
  combine(weights) {
    const levels = this.#levels;
    levels.forEach((level) => level.cd.fill(0));
    for (const patch of this.#patches) {
      if (weights[patch.source] > 0) {
        addPatch(levels[patch.level], patch, this.#texels, weights[patch.source]);
      }
    }
    for (let level = levels.length - 1; level > 0; level--) {
      addEnlarged(levels[level - 1], levels[level]);
    }
  }

  /** At the grid's nodes, with the lowest row first. */
  get nodesCd() {
    return this.#levels[0].cd;
  }

  /**
   * Bilinear between the grid's nodes, and NaN outside it.
   * @param {number} hDeg
   * @param {number} vDeg
   */
  candela(hDeg, vDeg) {
    const SLACK = 1e-4; // so that rounding leaves an edge's own angle inside
    const { grid, nodesCd } = this;
    const x = (hDeg - grid.hFirstDeg) / grid.hStepDeg;
    const y = (vDeg - grid.vFirstDeg) / grid.vStepDeg;
    if (!(x > -SLACK && y > -SLACK && x < grid.width - 1 + SLACK && y < grid.height - 1 + SLACK)) {
      return NaN;
    }
    const column = Math.min(Math.trunc(x), grid.width - 2);
    const row = Math.min(Math.trunc(y), grid.height - 2);
    const below = row * grid.width + column;
    const above = below + grid.width;
    const lower = nodesCd[below] + (x - column) * (nodesCd[below + 1] - nodesCd[below]);
    const upper = nodesCd[above] + (x - column) * (nodesCd[above + 1] - nodesCd[above]);
    return lower + (y - row) * (upper - lower);
  }
}

/**
 * One source as a layer of its own, cut down to the nodes that its light can reach. The cut starts
 * on a cell of the source's coarsest level, so that every level keeps its place.
 * @param {Layer} layer
 * @param {Patch[]} patches of that source
 * @returns {Layer}
 */
function cutOutSource({ grid, cookies }, patches) {
  const topLevel = patches.reduce((top, { level }) => Math.max(top, level), 0);
  const cell = 2 ** topLevel;
  const margin = 2 * cell; // enlarging spreads a patch by less than one cell
  let [left, bottom, right, top] = [Infinity, Infinity, 0, 0];
  for (const { x, y, width, height, level } of patches) {
    [left, right] = [Math.min(left, x << level), Math.max(right, (x + width) << level)];
    [bottom, top] = [Math.min(bottom, y << level), Math.max(top, (y + height) << level)];
  }
  [left, bottom] = [left, bottom].map((node) => Math.max(cell * Math.floor(node / cell) - margin, 0));
  const moved = patches.map((patch) => (
    { ...patch, x: patch.x - (left >> patch.level), y: patch.y - (bottom >> patch.level) }));
  return {
    grid: {
      ...grid,
      width: Math.min(right + margin, grid.width) - left,
      height: Math.min(top + margin, grid.height) - bottom,
      hFirstDeg: grid.hFirstDeg + left * grid.hStepDeg,
      vFirstDeg: grid.vFirstDeg + bottom * grid.vStepDeg,
    },
    cookies: { ...cookies, levelCount: topLevel + 1, patches: moved },
  };
}

/**
 * @param {Layer[]} layers
 * @returns {Layer[]} one for each source that has light
 */
function cutOutSources(layers) {
  return layers.flatMap(({ grid, cookies }) => {
    const inFloats = { grid, cookies: { ...cookies, texels: texelsAsFloats(cookies) } };
    /** @type {Patch[][]} */
    const bySource = [];
    for (const patch of cookies.patches) {
      (bySource[patch.source] ??= []).push(patch);
    }
    return bySource.map((patches) => cutOutSource(inFloats, patches));
  }).sort((a, b) => a.cookies.patches[0].source - b.cookies.patches[0].source);
}

/**
 * The nodes of `grid` around the angles of `inner`.
 * @param {Grid} grid
 * @param {Grid} inner
 */
function nodesAround(grid, inner) {
  const left = (inner.hFirstDeg - grid.hFirstDeg) / grid.hStepDeg;
  const bottom = (inner.vFirstDeg - grid.vFirstDeg) / grid.vStepDeg;
  const right = left + ((inner.width - 1) * inner.hStepDeg) / grid.hStepDeg;
  const top = bottom + ((inner.height - 1) * inner.vStepDeg) / grid.vStepDeg;
  const x = Math.min(Math.max(Math.floor(left), 0), grid.width - 1);
  const y = Math.min(Math.max(Math.floor(bottom), 0), grid.height - 1);
  const width = Math.min(Math.ceil(right) + 1, grid.width) - x;
  return { x, y, width, height: Math.min(Math.ceil(top) + 1, grid.height) - y };
}

/**
 * The cookies of several layers on one grid, as lid_lamp_cookies gives them: each source is one
 * patch, sampled at the grid's nodes. That is slow and large, and loses what is finer than the grid.
 * @param {Layer[]} layers
 * @param {Grid} grid
 * @param {number} sourceCount
 * @returns {Cookies}
 */
export function resampleCookies(layers, grid, sourceCount) {
  const sources = cutOutSources(layers);
  let texelCount = 0;
  const patches = sources.map((own) => {
    const { source } = own.cookies.patches[0];
    const patch = { source, firstTexel: texelCount, level: 0, ...nodesAround(grid, own.grid), scaleCd: 1 };
    texelCount += strideOf(patch) * patch.height;
    return patch;
  });
  const rowCount = Math.max(Math.ceil(texelCount / COOKIE_ARRAY_SIDE), 1);
  const layerHeight = Math.min(rowCount, COOKIE_ARRAY_SIDE);
  const layerCount = Math.ceil(rowCount / layerHeight);
  const texels = new Float32Array(COOKIE_ARRAY_SIDE * layerHeight * layerCount);
  const allOn = new Float32Array(sourceCount).fill(1);
  patches.forEach((patch, i) => {
    const beam = new LayerBeam(sources[i]);
    beam.combine(allOn);
    for (let row = 0; row < patch.height; row++) {
      const vDeg = grid.vFirstDeg + (patch.y + row) * grid.vStepDeg;
      for (let column = 0; column < patch.width; column++) {
        const hDeg = grid.hFirstDeg + (patch.x + column) * grid.hStepDeg;
        texels[patch.firstTexel + row * strideOf(patch) + column] = beam.candela(hDeg, vDeg) || 0;
      }
    }
  });
  return { texels, layerWidth: COOKIE_ARRAY_SIDE, layerHeight, layerCount, levelCount: 1, patches };
}
