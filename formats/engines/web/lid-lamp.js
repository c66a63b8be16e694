// Reads a lamp that lidpack has exported for a browser. Terms are those of lid(3).
import { resampleCookies } from "./lid-cookies.js";

export { levelSizes } from "./lid-cookies.js";

const VERSIONS = [1, 2]; // the first has no layers, only a grid and its cookies
const PATCH_BYTES = 24;
const SPOT_FLOATS = 5;
const COLOUR_COUNT = 256;

/**
 * Node (x, y) lies at H = hFirstDeg + x * hStepDeg and V = vFirstDeg + y * vStepDeg.
 * @typedef {object} Grid
 * @property {number} width
 * @property {number} height
 * @property {number} hFirstDeg
 * @property {number} vFirstDeg
 * @property {number} hStepDeg
 * @property {number} vStepDeg
 */

/**
 * As lid_patch.
 * @typedef {object} Patch
 * @property {number} source
 * @property {number} firstTexel
 * @property {number} level
 * @property {number} x
 * @property {number} y
 * @property {number} width
 * @property {number} height
 * @property {number} scaleCd
 */

/**
 * As lid_cookies.
 * @typedef {object} Cookies
 * @property {Uint16Array | Float32Array} texels the first kind holds the bits of half floats
 * @property {number} layerWidth
 * @property {number} layerHeight
 * @property {number} layerCount
 * @property {number} levelCount
 * @property {Patch[]} patches
 */

/**
 * As lid_layer_at: the sources that share a grid. Its patches name them as the whole lamp does.
 * @typedef {{grid: Grid, cookies: Cookies}} Layer
 */

/** @typedef {Omit<Cookies, "texels" | "patches"> & {isHalf: boolean, patchCount: number}} CookieShape */

/** @typedef {{left: number, right: number, bottom: number, top: number}} Box */

/**
 * @typedef {object} Source
 * @property {string} name
 * @property {number} peakCd
 * @property {Box} coreDeg around all the directions in which it has half of its peak
 */

/**
 * @typedef {object} Lamp
 * @property {string} name
 * @property {Source[]} sources
 * @property {Map<string, Float32Array>} modes a weight for each source; "all" is among them
 * @property {Float32Array} startWeights of the beam that was chosen for the export
 * @property {{source: number, key: string, value: string}[]} metadata source is -1 for the lamp
 * @property {string[]} corrections what was done to the data, each as its option, such as "--aim 0,0.3"
 * @property {{heightM: number, spacingM: number}} mount
 * @property {number} laneWidthM
 * @property {{relative: number, absoluteCd: number}} tolerance of a cookie
 * @property {Layer[]} layers one to four, the widest first. The beam is their sum
 * @property {Grid} grid spans all layers, and may be coarser than they are
 * @property {number[][] | null} measuredRows for each row of that grid, the nodes at which a measured
 *   run starts and stops, by turns. Null if every node was measured
 * @property {Cookies} cookies on that grid. Of several layers it is a resampling, made when first read
 * @property {Uint32Array} falseColours from dark to bright, each as the bytes of R, G, B and A
 */

/** Takes one array after another from byte planes: every item's first byte, then the next. */
class PlaneReader {
  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.rest = bytes;
  }

  /**
   * @param {number} count
   * @param {number} itemBytes
   */
  take(count, itemBytes) {
    const items = new Uint8Array(count * itemBytes);
    const planes = this.rest;
    for (let plane = 0; plane < itemBytes; plane++) {
      for (let i = 0; i < count; i++) {
        items[i * itemBytes + plane] = planes[plane * count + i];
      }
    }
    this.rest = planes.subarray(items.length);
    return items.buffer;
  }

  /**
   * @param {number} count
   * @param {number} [floatsEach]
   */
  takeFloats(count, floatsEach = 1) {
    return new Float32Array(this.take(count, 4 * floatsEach));
  }
}

/**
 * @param {PlaneReader} reader
 * @param {CookieShape} shape
 * @returns {Cookies}
 */
function readCookies(reader, { isHalf, patchCount, ...shape }) {
  const bytes = reader.take(patchCount, PATCH_BYTES);
  const patches = Array.from({ length: patchCount }, (_, i) => {
    const fields = new DataView(bytes, i * PATCH_BYTES);
    return {
      source: fields.getUint32(0, true),
      firstTexel: fields.getUint32(4, true),
      level: fields.getUint32(8, true),
      x: fields.getUint16(12, true),
      y: fields.getUint16(14, true),
      width: fields.getUint16(16, true),
      height: fields.getUint16(18, true),
      scaleCd: fields.getFloat32(20, true),
    };
  });
  const count = shape.layerWidth * shape.layerHeight * shape.layerCount;
  const texels = isHalf ? new Uint16Array(reader.take(count, 2)) : reader.takeFloats(count);
  return { ...shape, patches, texels };
}

/**
 * @param {PlaneReader} reader
 * @param {string[]} names
 * @returns {Source[]}
 */
function readSources(reader, names) {
  const spots = reader.takeFloats(names.length, SPOT_FLOATS);
  return names.map((name, i) => {
    const [left, right, bottom, top, peakCd] = spots.subarray(i * SPOT_FLOATS);
    return { name, peakCd, coreDeg: { left, right, bottom, top } };
  });
}

/**
 * @param {PlaneReader} reader
 * @param {string[]} names
 * @param {number} sourceCount
 */
function readModes(reader, names, sourceCount) {
  const modes = new Map(names.map((name) => [name, reader.takeFloats(sourceCount)]));
  return modes.has("all") ? modes : modes.set("all", new Float32Array(sourceCount).fill(1));
}

/** @param {BufferSource} bytes */
async function inflate(bytes) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  try {
    return new Uint8Array(await new Response(stream).arrayBuffer());
  } catch (cause) {
    throw new Error("the lamp's data is damaged, or is not from lidpack export", { cause });
  }
}

/**
 * @param {BufferSource} bytes the content of lamp.bin
 * @returns {Promise<Lamp>}
 */
export async function readLamp(bytes) {
  const plain = await inflate(bytes);
  const end = plain.indexOf(0);
  const { version, ...described } = JSON.parse(new TextDecoder().decode(plain.subarray(0, end)));
  if (!VERSIONS.includes(version)) {
    throw new Error("the lamp was exported by another version of lidpack than these modules");
  }
  const reader = new PlaneReader(plain.subarray(end + 1));
  const sourceCount = described.sources.length;
  /** @type {{grid: Grid, cookies: CookieShape}[]} */
  const shapes = described.layers ?? [described];
  const layers = shapes.map(({ grid, cookies }) => ({ grid, cookies: readCookies(reader, cookies) }));
  const startWeights = reader.takeFloats(sourceCount);
  const modes = readModes(reader, described.modes, sourceCount);
  const falseColours = new Uint32Array(reader.take(COLOUR_COUNT, 4));
  const sources = readSources(reader, described.sources);
  let cookies = layers.length === 1 ? layers[0].cookies : undefined;
  return {
    corrections: [],
    measuredRows: null,
    ...described,
    layers,
    startWeights,
    modes,
    falseColours,
    sources,
    get cookies() {
      return (cookies ??= resampleCookies(layers, described.grid, sourceCount));
    },
  };
}
