// The chosen source's name, its level, and the buttons that act on it.
import { metadataOf } from "./about.js";
import { middleOf } from "./boxes.js";
import { anglesText, countText, element, figure, fillList, part, showPressed, withText } from "./elements.js";

/** @import { Contents } from "./contents.js" */
/** @import { Dimmer } from "./dimmer.js" */

const MOST_SUGGESTED_NAMES = 1000; // a browser's list gets slow beyond; any name can be typed

/**
 * @param {Contents} contents
 * @param {number} source
 */
function factsOf({ lamps, sources }, source) {
  const { peakCd, coreDeg, side, inLamp } = sources[source];
  const { x, y } = middleOf(coreDeg);
  return [
    ["Peak at 100 %", `${figure(peakCd, 3)} cd`],
    ["Middle", peakCd > 0 ? anglesText(x, y) : "–"],
    ...metadataOf(lamps[side], inLamp),
  ];
}

/**
 * With no source chosen, there is nothing for the buttons to act on.
 * @param {Contents} contents
 * @param {Dimmer} dimmer
 */
function showChosen(contents, { chosen, chosenWeight, isAlone }) {
  const isNone = chosen.length === 0;
  const percent = 100 * chosenWeight;
  element("source", HTMLInputElement).placeholder = chosen.length > 1 ? countText(chosen.length, "source") : "A name";
  part("source").setAttribute("aria-invalid", String(isNone));
  part("source-fault").hidden = !isNone;
  for (const id of ["weight", "switch", "alone"]) {
    part(id).toggleAttribute("disabled", isNone);
  }
  element("weight", HTMLInputElement).value = String(percent);
  part("weight-text").textContent = isNone ? "–" : `${figure(percent, 3)} %`;
  part("switch").textContent = percent > 0 ? "Switch off" : "Switch on";
  showPressed(part("alone"), isAlone);
  fillList("source-facts", chosen.length === 1 ? factsOf(contents, chosen[0]) : []);
}

/**
 * @param {Contents} contents
 * @param {Dimmer} dimmer
 * @param {() => void} onFound a source was chosen here, and not in the map
 */
function addNameField({ lamps, sources }, dimmer, onFound) {
  const field = element("source", HTMLInputElement);
  const names = new Set(lamps.flatMap((lamp) => lamp.sources.slice(0, MOST_SUGGESTED_NAMES).map(({ name }) => name)));
  part("source-names").append(...[...names].map((name) => withText("option", name)));
  let isTyping = false;
  const showName = () => {
    if (!isTyping) {
      field.value = dimmer.chosen.length === 1 ? sources[dimmer.anchor].name : "";
    }
  };
  field.addEventListener("focus", () => field.select());
  field.addEventListener("input", () => {
    const source = sources.findIndex(({ name, side }) => side === dimmer.side && name === field.value.trim());
    isTyping = true;
    dimmer.choose(source < 0 ? [] : [source]);
    isTyping = false;
    onFound();
  });
  dimmer.addEventListener("choice", showName);
  showName();
}

/**
 * @param {Contents} contents
 * @param {Dimmer} dimmer
 * @param {() => void} onFound a source was chosen here, and not in the map
 */
export function addSourcePanel(contents, dimmer, onFound) {
  const slider = element("weight", HTMLInputElement);
  const step = (/** @type {number} */ by) => {
    const { side, inLamp } = contents.sources[dimmer.anchor];
    const count = contents.lamps[side].sources.length;
    dimmer.choose([dimmer.anchor - inLamp + ((inLamp + by + count) % count)]);
    onFound();
  };
  addNameField(contents, dimmer, onFound);
  slider.addEventListener("input", () => dimmer.slideTo(slider.valueAsNumber / 100));
  // A slide lasts until the next press or until the focus moves, so a run of keys is one slide too.
  for (const type of ["pointerdown", "focusout"]) {
    document.addEventListener(type, () => dimmer.endSlide(), { capture: true });
  }
  part("previous").addEventListener("click", () => step(-1));
  part("next").addEventListener("click", () => step(1));
  part("switch").addEventListener("click", () => dimmer.switchChosen());
  part("alone").addEventListener("click", () => dimmer.showAlone(!dimmer.isAlone));
  for (const type of ["weights", "choice"]) {
    dimmer.addEventListener(type, () => showChosen(contents, dimmer));
  }
}
