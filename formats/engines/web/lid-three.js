// A measured headlamp as a light for three.js's WebGLRenderer. See lid-web(7).
//
//     const lamp = await loadLamp("lamp.bin");
//     const light = new Headlamp(renderer, lamp);
//     light.position.set(-0.7, 0.65, 0);      in metres; it shines along -Z, with +Y up
//     scene.add(light);
//     light.setWeights(weights);              one for each source, as often as every frame
import * as THREE from "three";
import { Combiner, STACK_GLSL } from "./lid-combiner.js";
import { readLamp } from "./lid-lamp.js";
import { SHADERS } from "./lid-shaders.js";

export { readLamp };

/** @typedef {import("./lid-lamp.js").Lamp} Lamp */

const SHADOW_CONE_DEG = 90;

// A spot light's map is a flat picture, which cannot span a headlamp's 180 degrees and keep its
// cut-off. So materials look a beam up by angle instead, as lidview does. The angle off the axis
// comes from the light's direction, and the angle round it from the map's projection.
const LOOK_UP = `
${SHADERS["beam.glsl"]}
${STACK_GLSL}
vec3 lid_spot_factor(sampler2D spot_map, vec4 projected, vec3 axis, vec3 to_light, vec3 picture)
{
    if (!lid_is_stack(spot_map)) {
        return picture;
    }
    vec2 aside = projected.xy - 0.5 * projected.w;
    aside *= length(cross(axis, to_light)) / max(length(aside), 1e-20);
    return vec3(lid_stack_candela(spot_map, lid_angles_deg(vec3(aside, dot(axis, to_light)))));
}`;

const THEIR_USE_OF_MAP = /directLight\.color = inSpotLightMap \?[^;]*;/;
const OUR_USE_OF_MAP = `directLight.color *= lid_spot_factor( spotLightMap[ SPOT_LIGHT_MAP_INDEX ],
  vSpotLightCoord[ i ], spotLight.direction, directLight.direction,
  inSpotLightMap ? spotColor.rgb : vec3( 1.0 ) );`;

/** Changes the shader text that all lit materials share. Other spot lights work as before. */
function teachMaterials() {
  const chunks = THREE.ShaderChunk;
  if (chunks.lights_fragment_begin.includes(OUR_USE_OF_MAP)) {
    return;
  }
  if (!THEIR_USE_OF_MAP.test(chunks.lights_fragment_begin)) {
    throw new Error(`lid-three.js does not know the spot lights of three.js r${THREE.REVISION}`);
  }
  chunks.lights_pars_begin += `\n#if NUM_SPOT_LIGHT_MAPS > 0\n${LOOK_UP}\n#endif\n`;
  chunks.lights_fragment_begin = chunks.lights_fragment_begin.replace(THEIR_USE_OF_MAP, OUR_USE_OF_MAP);
}

teachMaterials();

/**
 * @param {string | URL} url of lamp.bin
 * @returns {Promise<Lamp>}
 */
export async function loadLamp(url) {
  const response = await fetch(url);
  if (!response.ok) {
    throw new Error(`${url}: ${response.status} ${response.statusText}`);
  }
  try {
    return await readLamp(await response.arrayBuffer());
  } catch (cause) {
    throw new Error(`${url}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

/**
 * One lamp of a car. Place and turn it like any object. With `intensity` at 1 its candela are those
 * measured, so a white diffuse surface is drawn as its lux divided by pi.
 */
export class Headlamp extends THREE.SpotLight {
  #renderer;
  #combiner;
  #weights;
  #combine = () => this.#combiner.combine(this.#weights);

  /**
   * @param {THREE.WebGLRenderer} renderer the one that will draw it
   * @param {Lamp} lamp
   */
  constructor(renderer, lamp) {
    // The cone is the whole sphere, since the beam itself says where the light ends.
    super(0xffffff, 1, 0, Math.PI, 0.001, 2);
    if (!(renderer instanceof THREE.WebGLRenderer)) {
      throw new TypeError("a Headlamp takes a THREE.WebGLRenderer and a lamp");
    }
    /** @readonly */
    this.lamp = lamp;
    this.#renderer = renderer;
    this.#combiner = new Combiner(renderer, lamp);
    this.#weights = lamp.startWeights.slice();
    this.map = this.#combiner.stack;
    this.shadow.focus = SHADOW_CONE_DEG / 360;
    this.position.set(0, 0, 0);
    this.target.position.set(0, 0, -1);
    this.add(this.target);
    renderer.domElement.addEventListener("webglcontextrestored", this.#combine);
    this.#combine();
  }

  /** A copy of the present weights, in the order of lamp.sources. */
  getWeights() {
    return this.#weights.slice();
  }

  /**
   * Call it between frames, not from within renderer.render.
   * @param {ArrayLike<number>} weights one for each source, from 0 to 1
   */
  setWeights(weights) {
    const { sources } = this.lamp;
    if (weights.length !== sources.length) {
      throw new RangeError(`${weights.length} weights were given for ${sources.length} sources`);
    }
    for (let i = 0; i < weights.length; i++) {
      if (!(weights[i] >= 0 && weights[i] <= 1)) {
        throw new RangeError(`the weight of ${sources[i].name} is ${weights[i]}, and not from 0 to 1`);
      }
    }
    this.#weights.set(weights);
    this.#combine();
  }

  /** @param {string} name */
  setMode(name) {
    const weights = this.lamp.modes.get(name);
    if (!weights) {
      const known = [...this.lamp.modes.keys()].join(", ");
      throw new RangeError(`no mode "${name}"; the modes are ${known}`);
    }
    this.setWeights(weights);
  }

  /**
   * A spot light's map stays upright in the world, and takes the shadow map's proportions. A beam
   * must roll with the car, and stay square.
   * @override
   * @param {boolean} [force]
   */
  updateMatrixWorld(force) {
    super.updateMatrixWorld(force);
    this.shadow.camera.up.setFromMatrixColumn(this.matrixWorld, 1).normalize();
    this.shadow.aspect = this.shadow.mapSize.height / this.shadow.mapSize.width;
  }

  /**
   * Another light at the same place, with weights of its own.
   * @override
   * @returns {this}
   */
  clone() {
    const twin = new Headlamp(this.#renderer, this.lamp);
    const { map, target } = twin;
    Object.assign(twin.copy(this, false), { map, target });
    twin.setWeights(this.#weights);
    return /** @type {this} */ (twin);
  }

  /** @override */
  dispose() {
    this.#renderer.domElement.removeEventListener("webglcontextrestored", this.#combine);
    this.#combiner.dispose();
    super.dispose();
  }
}
