// Adds up a lamp's cookies on the GPU, by the steps at the top of combine.vert.
import * as THREE from "three";
import { levelSizes } from "./lid-cookies.js";
import { SHADERS } from "./lid-shaders.js";

/** @import { Cookies, Grid, Lamp, Layer, Patch } from "./lid-lamp.js" */
/** @typedef {THREE.Mesh<THREE.BufferGeometry, THREE.RawShaderMaterial>} Pass */

const WEIGHTS_PER_ROW = 1024; // as in combine.vert
const MOST_LEVELS = 8;
const MOST_LAYERS = 4; // LID_MAX_LAYERS
const EXTENSIONS = ["EXT_color_buffer_float", "EXT_float_blend", "OES_texture_float_linear"];
const PRECISION = ["float", "int", "sampler2D", "sampler2DArray"]
  .map((type) => `precision highp ${type};`)
  .join("\n");

const CAMERA = new THREE.OrthographicCamera(); // render() wants one, and no shader reads it

const REPLACING = { blending: THREE.NoBlending };
const ADDING = {
  blending: THREE.CustomBlending,
  blendSrc: THREE.OneFactor,
  blendDst: THREE.OneFactor,
};

// three.js gives a material nothing of a light's own but its map. So a beam is one texture, the
// stack: its layers one above the other, each on its own grid, with candela in R. Three texels in a
// layer's lower left corner hold its label in G and B: the grid's first angles, its steps, and its
// size. A is -1 throughout, which tells a stack from a picture.
export const STACK_GLSL = `
bool lid_is_stack(sampler2D map)
{
    return texelFetch(map, ivec2(0, 0), 0).a < 0.0;
}

float lid_stack_candela(sampler2D stack, vec2 angles_deg)
{
    const float SLACK = 1e-3; // in nodes, so that rounding leaves an edge's own angle inside
    ivec2 stack_size = textureSize(stack, 0);
    float cd = 0.0;
    int row = 0;
    for (int layer = 0; layer < ${MOST_LAYERS} && row < stack_size.y; layer++) {
        vec2 first_deg = texelFetch(stack, ivec2(0, row), 0).gb;
        vec2 step_deg = texelFetch(stack, ivec2(1, row), 0).gb;
        vec2 size = texelFetch(stack, ivec2(0, row + 1), 0).gb;
        vec2 node = (angles_deg - first_deg) / step_deg;
        vec2 inside = clamp(node, vec2(0.0), size - 1.0);
        if (all(lessThan(abs(node - inside), vec2(SLACK)))) {
            cd += textureLod(stack, (inside + vec2(0, row) + 0.5) / vec2(stack_size), 0.0).r;
        }
        row += int(size.y);
    }
    return max(cd, 0.0);
}`;

const STACKING_VERTEX = `
void main() {
  gl_Position = vec4(4.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0, 0.0, 1.0);
}`;

/** @param {string} nodeCd a GLSL expression for the candela of `node` */
function stackingFragment(nodeCd) {
  return `${STACK_GLSL}
uniform sampler2D beam;
uniform vec2 first_deg, step_deg, size;
uniform int first_row;
out vec4 texel;
void main() {
  ivec2 node = ivec2(gl_FragCoord.xy) - ivec2(0, first_row);
  vec2 label = node == ivec2(0, 0) ? first_deg : node == ivec2(1, 0) ? step_deg : size;
  texel = vec4(${nodeCd}, node.x + node.y < 2 ? label : vec2(0.0), -1.0);
}`;
}

const COPY_OF_LAYER = "texelFetch(beam, node, 0).r";
const SAMPLE_OF_STACK = "lid_stack_candela(beam, first_deg + vec2(node) * step_deg)";

/**
 * The shaders are GLSL 3.30, which WebGL takes once it has another first line.
 * @param {string} source
 */
function forWebGl(source) {
  return `${PRECISION}\n${source.replace(/^#version .*/, "")}`;
}

/**
 * @param {THREE.BufferGeometry} geometry
 * @param {[string, string]} sources of the vertex and the fragment shader
 * @param {Record<string, unknown>} values of the uniforms
 * @param {THREE.ShaderMaterialParameters} blending
 * @returns {Pass}
 */
function createPass(geometry, [vertex, fragment], values, blending) {
  const uniforms = Object.entries(values).map(([name, value]) => [name, { value }]);
  const material = new THREE.RawShaderMaterial({
    glslVersion: THREE.GLSL3,
    vertexShader: forWebGl(vertex),
    fragmentShader: forWebGl(fragment),
    uniforms: Object.fromEntries(uniforms),
    depthTest: false,
    ...blending,
  });
  const pass = new THREE.Mesh(geometry, material);
  pass.frustumCulled = false;
  return pass;
}

function createTriangle() {
  return new THREE.BufferGeometry().setIndex([0, 1, 2]);
}

/** @param {Patch[]} patches */
function createPatchGeometry(patches) {
  const ids = new Uint32Array(patches.flatMap((at) => [at.source, at.firstTexel, at.level]));
  const boxes = new Uint32Array(patches.flatMap((at) => [at.x, at.y, at.width, at.height]));
  const scales = new Float32Array(patches.map((at) => at.scaleCd));
  const geometry = new THREE.InstancedBufferGeometry();
  geometry.setIndex([0, 1, 2, 2, 1, 3]);
  geometry.setAttribute("source_texel_level", new THREE.InstancedBufferAttribute(ids, 3));
  geometry.setAttribute("box", new THREE.InstancedBufferAttribute(boxes, 4));
  geometry.setAttribute("scale_cd", new THREE.InstancedBufferAttribute(scales, 1));
  geometry.instanceCount = patches.length;
  return geometry;
}

/** @param {Cookies} cookies */
function createCookieArray({ texels, layerWidth, layerHeight, layerCount }) {
  const array = new THREE.DataArrayTexture(texels, layerWidth, layerHeight, layerCount);
  array.format = THREE.RedFormat;
  array.type = texels instanceof Uint16Array ? THREE.HalfFloatType : THREE.FloatType;
  array.needsUpdate = true;
  return array;
}

/**
 * @param {{width: number, height: number}} size
 * @param {THREE.PixelFormat} format
 */
function createTarget({ width, height }, format) {
  const options = { format, type: THREE.FloatType, depthBuffer: false };
  return new THREE.WebGLRenderTarget(width, height, options);
}

/**
 * One target holds the sums of all levels: the finest, and the others in a strip above it.
 * @param {{width: number, height: number}[]} sizes
 */
function layOutLevels([finest, ...coarser]) {
  const origins = new Int32Array(2 * MOST_LEVELS);
  let stripWidth = 0;
  coarser.forEach(({ width }, i) => {
    origins.set([stripWidth, finest.height], 2 * (i + 1));
    stripWidth += width;
  });
  const height = finest.height + (coarser[0]?.height ?? 0);
  return { origins, width: Math.max(finest.width, stripWidth), height };
}

/**
 * @param {THREE.WebGLRenderer} renderer
 * @param {{width: number, height: number}} size of a texture
 */
function checkGpu(renderer, { width, height }) {
  const side = Math.max(width, height);
  const missing = EXTENSIONS.filter((name) => !renderer.extensions.has(name));
  if (missing.length > 0) {
    throw new Error(`a lid headlamp needs ${missing.join(" and ")}, which this GPU lacks`);
  }
  const largest = renderer.capabilities.maxTextureSize;
  if (side > largest) {
    throw new Error(`the lamp needs a texture ${side} wide, and this GPU's largest is ${largest}`);
  }
}

/**
 * Runs `draw`, and leaves the renderer as its owner had it.
 * @param {THREE.WebGLRenderer} renderer
 * @param {() => void} draw
 */
function borrowRenderer(renderer, draw) {
  const { autoClear } = renderer;
  const wasInXr = renderer.xr.enabled;
  const target = renderer.getRenderTarget();
  const [face, mipmapLevel] = [renderer.getActiveCubeFace(), renderer.getActiveMipmapLevel()];
  const [colour, alpha] = [renderer.getClearColor(new THREE.Color()), renderer.getClearAlpha()];
  renderer.autoClear = renderer.xr.enabled = false;
  try {
    draw();
  } finally {
    renderer.autoClear = autoClear;
    renderer.xr.enabled = wasInXr;
    renderer.setRenderTarget(target, face, mipmapLevel);
    renderer.setClearColor(colour, alpha);
  }
}

/** @param {Pass} pass */
function disposePass({ geometry, material }) {
  geometry.dispose();
  material.dispose();
}

/** Adds up one layer, on its own grid. */
class LayerCombiner {
  #dark = new THREE.DataTexture(new Uint8Array(4), 1, 1);
  #cookies;
  #origins;
  #sums;
  #levels;
  #add;
  #enlarge;

  /**
   * @param {THREE.WebGLRenderer} renderer
   * @param {Layer} layer
   * @param {THREE.Texture} weights
   */
  constructor(renderer, layer, weights) {
    const sizes = levelSizes(layer);
    const layout = layOutLevels(sizes);
    checkGpu(renderer, layout);
    this.grid = layer.grid;
    this.#dark.needsUpdate = true;
    this.#cookies = createCookieArray(layer.cookies);
    this.#origins = layout.origins;
    this.#sums = createTarget(layout, THREE.RedFormat);
    this.#levels = sizes.map((size) => createTarget(size, THREE.RedFormat));
    this.#add = this.#createAdding(layer.cookies.patches, weights);
    this.#enlarge = this.#createEnlarging();
  }

  /**
   * @param {Patch[]} patches
   * @param {THREE.Texture} weights
   */
  #createAdding(patches, weights) {
    const uniforms = {
      cookies: this.#cookies,
      weights,
      level_origins: this.#origins,
      target_size: [this.#sums.width, this.#sums.height],
    };
    const geometry = createPatchGeometry(patches);
    return createPass(geometry, [SHADERS["combine.vert"], SHADERS["combine.frag"]], uniforms, ADDING);
  }

  #createEnlarging() {
    const uniforms = { sums: this.#sums.texture, coarser: null, level_origin: null };
    return createPass(createTriangle(), [SHADERS["enlarge.vert"], SHADERS["enlarge.frag"]], uniforms, REPLACING);
  }

  get texture() {
    return this.#levels[0].texture;
  }

  /** @param {THREE.WebGLRenderer} renderer */
  draw(renderer) {
    renderer.setRenderTarget(this.#sums);
    renderer.setClearColor(0, 0);
    renderer.state.buffers.color.setMask(true);
    renderer.clear(true, false, false);
    renderer.render(this.#add, CAMERA);

    const { uniforms } = this.#enlarge.material;
    for (let level = this.#levels.length - 1; level >= 0; level--) {
      uniforms.coarser.value = this.#levels[level + 1]?.texture ?? this.#dark;
      uniforms.level_origin.value = this.#origins.subarray(2 * level, 2 * level + 2);
      renderer.setRenderTarget(this.#levels[level]);
      renderer.render(this.#enlarge, CAMERA);
    }
  }

  dispose() {
    [this.#dark, this.#cookies, this.#sums, ...this.#levels].forEach((texture) => texture.dispose());
    [this.#add, this.#enlarge].forEach(disposePass);
  }
}

/** A texture that STACK_GLSL reads, and the pass that fills it. */
class Stack {
  #layers;
  #target;
  #fill;

  /**
   * @param {THREE.WebGLRenderer} renderer
   * @param {{grid: Grid, texture: THREE.Texture}[]} layers each one's grid, and where its light comes from
   * @param {string} nodeCd how it is read from there, as for stackingFragment
   */
  constructor(renderer, layers, nodeCd) {
    const size = {
      width: Math.max(...layers.map(({ grid }) => grid.width)),
      height: layers.reduce((rows, { grid }) => rows + grid.height, 0),
    };
    checkGpu(renderer, size);
    const uniforms = { beam: null, first_deg: null, step_deg: null, size: null, first_row: 0 };
    this.#layers = layers;
    this.#target = createTarget(size, THREE.RGBAFormat);
    this.#fill = createPass(createTriangle(), [STACKING_VERTEX, stackingFragment(nodeCd)], uniforms, REPLACING);
  }

  get texture() {
    return this.#target.texture;
  }

  /** @param {THREE.WebGLRenderer} renderer */
  draw(renderer) {
    const { uniforms } = this.#fill.material;
    let firstRow = 0;
    for (const { grid, texture } of this.#layers) {
      uniforms.beam.value = texture;
      uniforms.first_deg.value = [grid.hFirstDeg, grid.vFirstDeg];
      uniforms.step_deg.value = [grid.hStepDeg, grid.vStepDeg];
      uniforms.size.value = [grid.width, grid.height];
      uniforms.first_row.value = firstRow;
      this.#target.viewport.set(0, firstRow, grid.width, grid.height);
      renderer.setRenderTarget(this.#target);
      renderer.render(this.#fill, CAMERA);
      firstRow += grid.height;
    }
  }

  dispose() {
    this.#target.dispose();
    disposePass(this.#fill);
  }
}

export class Combiner {
  #renderer;
  #grid;
  #weights;
  #weightTexture;
  #stack;
  /** @type {Stack | undefined} */
  #onOneGrid;
  /** @type {(LayerCombiner | Stack)[]} Each draws from those before it. */
  #steps;

  /**
   * @param {THREE.WebGLRenderer} renderer
   * @param {Lamp} lamp
   */
  constructor(renderer, lamp) {
    const rows = Math.ceil(lamp.sources.length / WEIGHTS_PER_ROW);
    this.#renderer = renderer;
    this.#grid = lamp.grid;
    this.#weights = new Float32Array(rows * WEIGHTS_PER_ROW);
    this.#weightTexture = new THREE.DataTexture(
      this.#weights, WEIGHTS_PER_ROW, rows, THREE.RedFormat, THREE.FloatType);
    const layers = lamp.layers.map((layer) => new LayerCombiner(renderer, layer, this.#weightTexture));
    this.#stack = new Stack(renderer, layers, COPY_OF_LAYER);
    this.#onOneGrid = layers.length === 1 ? this.#stack : undefined;
    this.#steps = [...layers, this.#stack];
  }

  /** The beam as sharp as the lamp is. A shader reads it with STACK_GLSL. */
  get stack() {
    return this.#stack.texture;
  }

  /**
   * The beam, with candela in R at the nodes of the lamp's grid. That may be coarser than the layers
   * are. Few scripts need it, so several layers are resampled only from its first use on.
   */
  get texture() {
    if (!this.#onOneGrid) {
      const resampled = new Stack(this.#renderer, [{ grid: this.#grid, texture: this.stack }], SAMPLE_OF_STACK);
      this.#onOneGrid = resampled;
      this.#steps.push(resampled);
      this.#draw();
    }
    return this.#onOneGrid.texture;
  }

  /** @param {ArrayLike<number>} weights */
  combine(weights) {
    this.#weights.set(weights);
    this.#draw();
  }

  #draw() {
    this.#weightTexture.needsUpdate = true;
    borrowRenderer(this.#renderer, () => this.#steps.forEach((step) => step.draw(this.#renderer)));
  }

  dispose() {
    [this.#weightTexture, ...this.#steps].forEach((part) => part.dispose());
  }
}
