// Adds up a lamp's cookies on the GPU, by the steps of "On a GPU" in lid(3).
import * as THREE from "three";
import { levelSizes } from "./lid-lamp.js";
import { SHADERS } from "./lid-shaders.js";

/** @import { Cookies, Lamp, Patch } from "./lid-lamp.js" */
/** @typedef {THREE.Mesh<THREE.BufferGeometry, THREE.RawShaderMaterial>} Pass */

const WEIGHTS_PER_ROW = 1024; // as in combine.vert
const MOST_LEVELS = 8;
const EXTENSIONS = ["EXT_color_buffer_float", "EXT_float_blend", "OES_texture_float_linear"];
const PRECISION = ["float", "int", "sampler2D", "sampler2DArray"]
  .map((type) => `precision highp ${type};`)
  .join("\n");

const ADDING = {
  blending: THREE.CustomBlending,
  blendSrc: THREE.OneFactor,
  blendDst: THREE.OneFactor,
};

// three.js gives a material nothing of a light's own but its map. So the beam has its grid in the
// spare channels of its first two texels: in G and B of each a pair of lid_candela's four numbers,
// and in A the -1 by which lid-three.js tells it from a picture.
const LABEL_VERTEX = `
uniform vec2 target_size;
void main() {
  vec2 corner = 4.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
  gl_Position = vec4(2.0 * corner / target_size - 1.0, 0.0, 1.0);
}`;
const LABEL_FRAGMENT = `
uniform vec4 grid;
out vec4 label;
void main() {
  label = vec4(0.0, gl_FragCoord.x < 1.0 ? grid.xy : grid.zw, -1.0);
}`;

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
 * @param {number} side of the largest texture
 */
function checkGpu(renderer, side) {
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

export class Combiner {
  #renderer;
  #camera = new THREE.OrthographicCamera(); // render() wants one, and no shader reads it
  #dark = new THREE.DataTexture(new Uint8Array(4), 1, 1);
  #cookies;
  #weights;
  #weightTexture;
  #origins;
  #sums;
  #levels;
  #add;
  #enlarge;
  #label;

  /**
   * @param {THREE.WebGLRenderer} renderer
   * @param {Lamp} lamp
   */
  constructor(renderer, lamp) {
    const sizes = levelSizes(lamp);
    const layout = layOutLevels(sizes);
    checkGpu(renderer, Math.max(layout.width, layout.height));
    const rows = Math.ceil(lamp.sources.length / WEIGHTS_PER_ROW);
    this.#renderer = renderer;
    this.#dark.needsUpdate = true;
    this.#cookies = createCookieArray(lamp.cookies);
    this.#weights = new Float32Array(rows * WEIGHTS_PER_ROW);
    this.#weightTexture = new THREE.DataTexture(
      this.#weights, WEIGHTS_PER_ROW, rows, THREE.RedFormat, THREE.FloatType);
    this.#origins = layout.origins;
    this.#sums = createTarget(layout, THREE.RedFormat);
    this.#levels = sizes.map((size, i) => createTarget(size, i ? THREE.RedFormat : THREE.RGBAFormat));
    this.#add = this.#createAdding(lamp);
    this.#enlarge = this.#createEnlarging();
    this.#label = this.#createLabelling(lamp);
  }

  /** @param {Lamp} lamp */
  #createAdding({ cookies }) {
    const uniforms = {
      cookies: this.#cookies,
      weights: this.#weightTexture,
      level_origins: this.#origins,
      target_size: [this.#sums.width, this.#sums.height],
    };
    const geometry = createPatchGeometry(cookies.patches);
    return createPass(geometry, [SHADERS["combine.vert"], SHADERS["combine.frag"]], uniforms, ADDING);
  }

  #createEnlarging() {
    const uniforms = { sums: this.#sums.texture, coarser: null, level_origin: null };
    return createPass(createTriangle(), [SHADERS["enlarge.vert"], SHADERS["enlarge.frag"]], uniforms,
      { blending: THREE.NoBlending });
  }

  /** @param {Lamp} lamp */
  #createLabelling({ grid }) {
    const uniforms = {
      grid: [grid.hFirstDeg, grid.vFirstDeg, grid.hStepDeg, grid.vStepDeg],
      target_size: [grid.width, grid.height],
    };
    return createPass(createTriangle(), [LABEL_VERTEX, LABEL_FRAGMENT], uniforms,
      { ...ADDING, blendSrcAlpha: THREE.OneFactor, blendDstAlpha: THREE.ZeroFactor });
  }

  /** The beam, with candela in R at the nodes of the lamp's grid. */
  get texture() {
    return this.#levels[0].texture;
  }

  /** @param {ArrayLike<number>} weights */
  combine(weights) {
    this.#weights.set(weights);
    this.#weightTexture.needsUpdate = true;
    borrowRenderer(this.#renderer, () => this.#draw());
  }

  #draw() {
    const renderer = this.#renderer;
    renderer.setRenderTarget(this.#sums);
    renderer.setClearColor(0, 0);
    renderer.state.buffers.color.setMask(true);
    renderer.clear(true, false, false);
    renderer.render(this.#add, this.#camera);

    const { uniforms } = this.#enlarge.material;
    for (let level = this.#levels.length - 1; level >= 0; level--) {
      uniforms.coarser.value = this.#levels[level + 1]?.texture ?? this.#dark;
      uniforms.level_origin.value = this.#origins.subarray(2 * level, 2 * level + 2);
      renderer.setRenderTarget(this.#levels[level]);
      renderer.render(this.#enlarge, this.#camera);
    }
    renderer.render(this.#label, this.#camera);
  }

  dispose() {
    const passes = [this.#add, this.#enlarge, this.#label];
    const textures = [this.#dark, this.#cookies, this.#weightTexture, this.#sums, ...this.#levels];
    for (const part of [...textures, ...passes.flatMap((pass) => [pass.geometry, pass.material])]) {
      part.dispose();
    }
  }
}
