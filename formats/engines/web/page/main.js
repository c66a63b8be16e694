// Reads the lamp that is in the page, and connects the parts.
import { readLamp } from "../lid-lamp.js";
import { Beam } from "./beam.js";
import { Dimmer } from "./dimmer.js";
import { addButton, element, part } from "./elements.js";
import { addModeButtons, addSourceControls, describeLamp, showFigures } from "./panels.js";
import { Picture } from "./picture.js";
import { SourceMap } from "./source-map.js";
import { findRoadPeakLx, VIEWS } from "./views.js";

/** @import { Lamp } from "../lid-lamp.js" */

const LIT_SHARE = 0.01; // of the peak; the picture first shows all that has more

function lampBytes() {
  const text = atob(part("lamp").textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    bytes[i] = text.charCodeAt(i);
  }
  return bytes;
}

/** @param {Beam} beam is left with every source on */
function measureFullBeam(beam) {
  beam.weights.fill(1);
  beam.combine();
  const fullPeakCd = beam.figures().peakCd;
  return { fullPeakCd, litDeg: beam.windowAbove(LIT_SHARE * fullPeakCd), roadPeakLx: findRoadPeakLx(beam) };
}

/** @param {Beam} beam */
function addPicture(beam) {
  const full = measureFullBeam(beam);
  const settings = ["lamps", "distance", "plane"].map((id) => element(id, HTMLSelectElement));
  const [lamps, distance, plane] = settings;
  let current = VIEWS[0];
  const createView = () => current.create({
    beam,
    ...full,
    lamps: lamps.value,
    wallDistanceM: Number(distance.value),
    isOnSurface: plane.value === "surface",
  });
  const picture = new Picture(createView(), beam.lamp.falseColours);
  const buttons = VIEWS.map((view) => addButton("views", view.name, () => show(view)));

  /** @param {typeof current} view */
  function show(view) {
    current = view;
    buttons.forEach((button, i) => button.setAttribute("aria-pressed", String(VIEWS[i] === view)));
    for (const { id } of settings) {
      part(`${id}-setting`).hidden = !view.settings.some((heeded) => heeded === id);
    }
    picture.show(createView());
  }

  settings.forEach((setting) => setting.addEventListener("change", () => show(current)));
  show(current);
  return picture;
}

/** @param {Lamp} lamp */
function showLamp(lamp) {
  const beam = new Beam(lamp);
  const dimmer = new Dimmer(lamp);
  const picture = addPicture(beam);
  const map = new SourceMap(lamp.sources, dimmer);
  const relight = () => {
    beam.weights.set(dimmer.weights);
    beam.combine();
    showFigures(beam);
    picture.refresh();
    map.refresh();
  };
  dimmer.addEventListener("weights", relight);
  dimmer.addEventListener("choice", map.refresh);
  describeLamp(lamp);
  addModeButtons(lamp, dimmer);
  addSourceControls(lamp, dimmer, () => map.follow());
  relight();
  part("app").classList.toggle("single-source", lamp.sources.length === 1);
  part("app").hidden = false;
  part("notice").hidden = true;
}

if (typeof DecompressionStream === "undefined") {
  part("notice").textContent = "This browser is too old for this page. One from mid-2023 or later will show it.";
} else {
  part("notice").textContent = "Opening the lamp…";
  try {
    showLamp(await readLamp(lampBytes()));
  } catch (error) {
    part("notice").textContent = `This page cannot be shown: ${error instanceof Error ? error.message : error}`;
  }
}
