// A car with two headlamps in three.js, and a lux meter, for test_three.py.
import * as THREE from "three";
import { Combiner } from "./lid-combiner.js";
import { Headlamp, loadLamp } from "./lid-three.js";

const renderer = new THREE.WebGLRenderer();
const scene = new THREE.Scene();
const car = new THREE.Group();
const lamp = await loadLamp("lamp.bin");
const lights = [new Headlamp(renderer, lamp)];
lights.push(lights[0].clone());
lights.forEach((light, i) => light.position.set((i - 0.5) * lamp.mount.spacingM, lamp.mount.heightM, 0));

const card = new THREE.Mesh(new THREE.PlaneGeometry(0.5, 0.5), new THREE.MeshLambertMaterial());
const camera = new THREE.PerspectiveCamera(1, 1, 0.01, 1);
const target = new THREE.WebGLRenderTarget(1, 1, { type: THREE.FloatType });
camera.position.z = 0.1;
card.receiveShadow = true;
scene.add(car.add(...lights, card.add(camera)));

const fromCarAxes = ([forward, left, up]) => new THREE.Vector3(-left, up, -forward);

/** A white diffuse card has a luminance of its lux over pi. */
function luxAt({ position, normal }) {
  card.position.copy(fromCarAxes(position));
  card.quaternion.setFromUnitVectors(new THREE.Vector3(0, 0, 1), fromCarAxes(normal).normalize());
  const pixel = new Float32Array(4);
  renderer.setRenderTarget(target);
  renderer.render(scene, camera);
  renderer.readRenderTargetPixels(target, 0, 0, 1, 1, pixel);
  return Math.PI * pixel[1];
}

function castShadowsOfBox(place) {
  const box = new THREE.Mesh(new THREE.BoxGeometry(3, 3, 0.1));
  box.position.copy(fromCarAxes(place));
  car.add(box);
  renderer.shadowMap.enabled = true;
  for (const caster of [box, ...lights]) {
    caster.castShadow = true;
  }
  lights[0].shadow.mapSize.set(512, 128);
}

/** It shines straight ahead from the origin, through an even picture. */
function addPlainSpot(cd, greyOf255) {
  const spot = new THREE.SpotLight(0xffffff, cd);
  spot.map = new THREE.DataTexture(new Uint8Array([greyOf255, greyOf255, greyOf255, 255]), 1, 1);
  spot.map.needsUpdate = true;
  spot.position.set(0, 0, 0);
  spot.target.position.set(0, 0, -1);
  car.add(spot, spot.target);
}

async function loseAndRestoreContext() {
  const next = (name) => new Promise((done) => renderer.domElement.addEventListener(name, done));
  const lost = next("webglcontextlost");
  renderer.forceContextLoss();
  await lost;
  await new Promise((done) => setTimeout(done));
  const restored = next("webglcontextrestored");
  renderer.forceContextRestore();
  await restored;
}

/** Both lamps become spot lights that a script has given a combiner's texture, before any weights. */
function showCombinerTexture(shownLamp) {
  const combiner = new Combiner(renderer, shownLamp);
  lights.forEach((light) => (light.map = combiner.texture));
  combiner.combine(shownLamp.startWeights);
  return [combiner.texture.image.width, combiner.texture.image.height];
}

async function replaceRightLamp(url) {
  const light = new Headlamp(renderer, await loadLamp(url));
  light.position.copy(lights[1].position);
  car.remove(lights[1]).add(light);
}

Object.assign(window, {
  car, lamp, lights, loadLamp, luxAt, castShadowsOfBox, addPlainSpot, loseAndRestoreContext, showCombinerTexture,
  replaceRightLamp,
});
document.body.append(Object.assign(document.createElement("p"), { id: "ready", textContent: "ready" }));
