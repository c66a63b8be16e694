// The text and the controls around the two charts.
import { middleOf } from "./chart.js";
import { addButton, anglesText, element, figure, fillList, part, withText } from "./elements.js";

/** @import { Grid, Lamp } from "../lid-lamp.js" */
/** @import { Beam } from "./beam.js" */
/** @import { Dimmer } from "./dimmer.js" */

const MOST_SUGGESTED_NAMES = 1000; // a browser's list gets slow beyond; any name can be typed
const SOURCES_PER_TOLERANCE = 20; // a beam's absolute tolerance over a cookie's; see lid(5)

/**
 * @param {Lamp} lamp
 * @param {number} source or -1 for the lamp itself
 */
function metadataOf(lamp, source) {
  return lamp.metadata.filter((line) => line.source === source).map(({ key, value }) => [key, value]);
}

/** @param {Grid} grid */
function gridText({ width, height, hFirstDeg, vFirstDeg, hStepDeg, vStepDeg }) {
  const last = anglesText(hFirstDeg + (width - 1) * hStepDeg, vFirstDeg + (height - 1) * vStepDeg);
  return `${figure(hStepDeg)}° by ${figure(vStepDeg)}°, from ${anglesText(hFirstDeg, vFirstDeg)} to ${last}`;
}

/** @param {Lamp} lamp */
export function describeLamp(lamp) {
  const { name, sources, mount, tolerance, layers, corrections } = lamp;
  const count = sources.length === 1 ? "One source" : `${figure(sources.length, 9)} sources`;
  document.title = part("name").textContent = name;
  part("summary").textContent =
    `${count} · mounted ${figure(mount.heightM)} m high and ${figure(mount.spacingM)} m apart`;
  part("corrections").textContent = `Corrections: ${corrections.join("; ")}`;
  part("corrections").hidden = corrections.length === 0;
  fillList("metadata", [
    ...layers.map(({ grid }, i) => [layers.length === 1 ? "Grid" : `Grid ${i + 1}`, gridText(grid)]),
    ...metadataOf(lamp, -1),
    ...(sources.length === 1 ? metadataOf(lamp, 0) : []),
  ]);
  part("accuracy").textContent =
    `The data is compressed to within ${figure(100 * tolerance.relative)} % + ` +
    `${figure(SOURCES_PER_TOLERANCE * tolerance.absoluteCd)} cd at its grid's nodes. ` +
    "Both sides of the car have the same lamp. Colours show the level, not the light's own colour. " +
    "Hatching is where there is no data; the wall and the road get no light from there.";
}

/** @param {Beam} beam */
export function showFigures(beam) {
  const { peakCd, peakHDeg, peakVDeg, fluxLm } = beam.figures();
  const lit = beam.weights.filter((weight) => weight > 0).length;
  fillList("figures", [
    ["Peak", `${figure(peakCd, 3)} cd`],
    ["\u2003toward", peakCd > 0 ? anglesText(peakHDeg, peakVDeg) : "–"],
    ["Flux", `${figure(fluxLm, 3)} lm`],
    ["Sources lit", `${figure(lit, 9)} of ${figure(beam.weights.length, 9)}`],
  ]);
}

/**
 * @param {Float32Array} weights
 * @param {Float32Array} others
 */
function areSame(weights, others) {
  return weights.every((weight, source) => weight === others[source]);
}

/**
 * A mode's button is down for as long as the weights are that mode's.
 * @param {Lamp} lamp
 * @param {Dimmer} dimmer
 */
export function addModeButtons(lamp, dimmer) {
  const modes = [...lamp.modes];
  if (!modes.some(([, weights]) => areSame(weights, lamp.startWeights))) {
    modes.unshift(["as sent", lamp.startWeights]);
  }
  for (const [name, weights] of modes) {
    const button = addButton("modes", name, () => dimmer.setAll(weights));
    const show = () => button.setAttribute("aria-pressed", String(areSame(weights, dimmer.weights)));
    dimmer.addEventListener("weights", show);
    show();
  }
  part("modes").hidden = modes.length === 1 && lamp.sources.length === 1;
}

/**
 * @param {Lamp} lamp
 * @param {Dimmer} dimmer
 */
function showChosen(lamp, { chosen, chosenWeight }) {
  const { name, peakCd, coreDeg } = lamp.sources[chosen[0]];
  const { x, y } = middleOf(coreDeg);
  const isOne = chosen.length === 1;
  const percent = 100 * chosenWeight;
  const field = element("source", HTMLInputElement);
  field.value = isOne ? name : "";
  field.placeholder = isOne ? "A source's name" : `${figure(chosen.length, 9)} sources`;
  field.setCustomValidity("");
  element("weight", HTMLInputElement).value = String(percent);
  part("weight-text").textContent = `${figure(percent, 3)} %`;
  part("switch").textContent = percent > 0 ? "Switch off" : "Switch on";
  const facts = [["Peak at 100 %", `${figure(peakCd, 3)} cd`], ["Middle", peakCd > 0 ? anglesText(x, y) : "–"]];
  fillList("source-facts", isOne ? [...facts, ...metadataOf(lamp, chosen[0])] : []);
}

/**
 * @param {Lamp} lamp
 * @param {Dimmer} dimmer
 * @param {() => void} onFound a source was chosen here, and not in the map
 */
export function addSourceControls(lamp, dimmer, onFound) {
  const names = lamp.sources.map(({ name }) => name);
  const field = element("source", HTMLInputElement);
  const slider = element("weight", HTMLInputElement);
  const choose = (/** @type {number} */ source) => {
    dimmer.choose([(source + names.length) % names.length]);
    onFound();
  };
  part("source-names").append(...names.slice(0, MOST_SUGGESTED_NAMES).map((name) => withText("option", name)));
  field.addEventListener("focus", () => field.select());
  field.addEventListener("input", () => field.setCustomValidity(""));
  field.addEventListener("change", () => {
    if (names.includes(field.value)) {
      choose(names.indexOf(field.value));
    } else {
      field.setCustomValidity("No source has this name.");
      field.reportValidity();
    }
  });
  slider.addEventListener("input", () => dimmer.setChosen(slider.valueAsNumber / 100));
  part("previous").addEventListener("click", () => choose(dimmer.chosen[0] - 1));
  part("next").addEventListener("click", () => choose(dimmer.chosen[0] + 1));
  part("switch").addEventListener("click", () => dimmer.switchChosen());
  part("alone").addEventListener("click", () => dimmer.showChosenAlone());
  dimmer.addEventListener("weights", () => showChosen(lamp, dimmer));
  dimmer.addEventListener("choice", () => showChosen(lamp, dimmer));
  showChosen(lamp, dimmer);
}
