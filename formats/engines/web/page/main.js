// Reads the lamps that are in the page, and connects the parts.
import { describeLamps, showFigures } from "./about.js";
import { keepInAddress } from "./address.js";
import { addBeamBar } from "./beam-bar.js";
import { Beam } from "./beam.js";
import { readContents, weightsOfSide } from "./contents.js";
import { Dimmer } from "./dimmer.js";
import { part } from "./elements.js";
import { addSaveButtons } from "./saving.js";
import { SourceMap } from "./source-map.js";
import { addSourcePanel } from "./source-panel.js";
import { showVerdicts } from "./verdicts.js";
import { ViewControls } from "./view-controls.js";
import { surveyLamps } from "./views.js";
import { Workbench } from "./workbench.js";

/** @import { Contents } from "./contents.js" */

/** @param {Contents} contents */
function showContents(contents) {
  const { lamps, sources, presets, checks } = contents;
  const beams = lamps.map((lamp) => new Beam(lamp));
  const survey = surveyLamps(beams);
  const workbench = new Workbench(contents);
  const dimmer = new Dimmer(sources, workbench);
  const views = new ViewControls(contents, beams, survey, dimmer);
  const map = new SourceMap(lamps.length, dimmer);
  describeLamps(lamps, survey.use);
  addBeamBar(contents, workbench, dimmer);
  addSourcePanel(contents, dimmer, () => map.follow());
  addSaveButtons(contents, dimmer, views.picture);
  dimmer.addEventListener("choice", () => showFigures(beams, dimmer.side));
  dimmer.addEventListener("weights", () => {
    const weights = dimmer.shownWeights;
    beams.forEach((beam, side) => beam.setWeights(weightsOfSide(lamps, weights, side)));
    showFigures(beams, dimmer.side);
    showVerdicts(dimmer.shownChecks, (check, side, angles) => views.showTest(check, side, angles));
    views.refresh();
  });

  const app = part("app");
  app.classList.toggle("single-source", sources.length === lamps.length);
  app.classList.toggle("single-beam", presets.length === 1 && sources.length === lamps.length);
  app.classList.toggle("checked", checks.length > 0);
  app.hidden = false;
  part("notice").hidden = true;
  workbench.show(contents.start);
  keepInAddress({ contents, workbench, dimmer, views });
}

if (typeof DecompressionStream === "undefined") {
  part("notice").textContent = "This browser is too old for this page. One from mid-2023 or later will show it.";
} else {
  part("notice").textContent = "Opening the lamp…";
  try {
    showContents(await readContents());
  } catch (error) {
    part("app").hidden = true;
    part("notice").hidden = false;
    part("notice").textContent = `This page cannot be shown: ${error instanceof Error ? error.message : error}`;
  }
}
