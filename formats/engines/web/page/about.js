// The text about the lamps: the title, the metadata, and the shown beam's figures.
import { SOURCES_PER_TOLERANCE } from "./beam.js";
import { SIDE_NAMES } from "./contents.js";
import { anglesText, countText, figure, fillList, part } from "./elements.js";

/** @import { Grid, Lamp } from "../lid-lamp.js" */
/** @import { Beam } from "./beam.js" */
/** @import { Survey } from "./views.js" */

/**
 * @param {Lamp} lamp
 * @param {number} source or -1 for the lamp itself
 */
export function metadataOf(lamp, source) {
  return lamp.metadata.filter((line) => line.source === source).map(({ key, value }) => [key, value]);
}

/** @param {Grid} grid */
function gridText({ width, height, hFirstDeg, vFirstDeg, hStepDeg, vStepDeg }) {
  const last = anglesText(hFirstDeg + (width - 1) * hStepDeg, vFirstDeg + (height - 1) * vStepDeg);
  return `${figure(hStepDeg)}° by ${figure(vStepDeg)}°, from ${anglesText(hFirstDeg, vFirstDeg)} to ${last}`;
}

/** @param {Lamp} lamp */
function detailsOf(lamp) {
  const { layers, sources } = lamp;
  return [
    ...layers.map(({ grid }, i) => [layers.length === 1 ? "Grid" : `Grid ${i + 1}`, gridText(grid)]),
    ...metadataOf(lamp, -1),
    ...(sources.length === 1 ? metadataOf(lamp, 0) : []),
  ];
}

/**
 * One text if it holds for every lamp, and otherwise each side's.
 * @param {string[]} texts
 */
function perSide(texts) {
  const isShared = texts.every((text) => text === texts[0]);
  return isShared ? texts[0] : texts.map((text, side) => `${text} (${SIDE_NAMES[side].toLowerCase()})`).join(" and ");
}

/**
 * @param {Lamp[]} lamps
 * @param {Survey["use"]} use
 */
function summaryOf(lamps, use) {
  const { heightM, spacingM } = lamps[0].mount;
  const counts = lamps.map(({ sources }) => countText(sources.length, "source"));
  const ofPair = counts[0] === counts[1] ? `${counts[0]} each` : counts.join(" and ");
  const count = lamps.length === 1 ? counts[0] : `A left and a right lamp, with ${ofPair}`;
  const place = {
    car: `mounted ${figure(heightM)} m high and ${figure(spacingM)} m apart`,
    floor: "shines at the floor",
    other: "shown only by angle, since most of its light goes neither ahead nor down",
  };
  return `${count} · ${place[use]}`;
}

/**
 * @param {Lamp[]} lamps
 * @param {Survey["use"]} use
 */
export function describeLamps(lamps, use) {
  const isPair = lamps.length > 1;
  document.title = part("name").textContent = perSide(lamps.map(({ name }) => name));
  part("summary").textContent = summaryOf(lamps, use);
  if (lamps.some(({ corrections }) => corrections.length > 0)) {
    const lists = lamps.map(({ corrections }) => corrections.join("; ") || "none");
    part("corrections").textContent = `Corrections: ${perSide(lists)}`;
  }
  fillList("metadata", lamps.flatMap((lamp, side) => (
    [...(isPair ? [[`${SIDE_NAMES[side]} lamp`, lamp.name]] : []), ...detailsOf(lamp)])));
  const tolerances = lamps.map(({ tolerance }) => (
    `${figure(100 * tolerance.relative)} % + ${figure(SOURCES_PER_TOLERANCE * tolerance.absoluteCd)} cd`));
  part("accuracy").textContent =
    `The data is compressed to within ${perSide(tolerances)} at its grid's nodes. ` +
    (use === "car" && !isPair ? "Both sides of the car have the same lamp. " : "") +
    "Colours show the level, not the light's own colour. Hatching is where a lamp was not measured.";
}

/**
 * @param {Beam[]} beams
 * @param {number} side
 */
export function showFigures(beams, side) {
  const beam = beams[side];
  const { cd, hDeg, vDeg } = beam.peak();
  const lit = beam.weights.filter((weight) => weight > 0).length;
  part("beam-title").textContent = `This beam, ${beams.length === 1 ? "per" : SIDE_NAMES[side].toLowerCase()} lamp`;
  fillList("figures", [
    ["Peak", `${figure(cd, 3)} cd`],
    ["\u2003toward", cd > 0 ? anglesText(hDeg, vDeg) : "–"],
    ["Flux", `${figure(beam.fluxLm(), 3)} lm`],
    ["Sources lit", `${figure(lit, 9)} of ${figure(beam.weights.length, 9)}`],
  ]);
}
