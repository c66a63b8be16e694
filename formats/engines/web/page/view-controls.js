// The buttons and settings above the picture, which choose its view and its test points.
import { addButton, element, figure, part, showPressed } from "./elements.js";
import { Picture } from "./picture.js";
import { windowOfTests } from "./test-points.js";
import { VIEWS } from "./views.js";

/** @import { Beam } from "./beam.js" */
/** @import { Point } from "./boxes.js" */
/** @import { Check, Contents } from "./contents.js" */
/** @import { Dimmer } from "./dimmer.js" */
/** @import { Survey } from "./views.js" */

/** The ids of the settings' lists. */
export const SETTINGS = ["side", "lamps", "distance", "plane", "height", "points"];

/** @param {string} id */
export function setting(id) {
  return element(id, HTMLSelectElement);
}

export class ViewControls {
  #contents;
  #beams;
  #survey;
  #dimmer;
  #kinds;
  #buttons;
  #kind;

  /**
   * @param {Contents} contents
   * @param {Beam[]} beams
   * @param {Survey} survey
   * @param {Dimmer} dimmer
   */
  constructor(contents, beams, survey, dimmer) {
    this.#contents = contents;
    this.#beams = beams;
    this.#survey = survey;
    this.#dimmer = dimmer;
    this.#kinds = VIEWS[survey.use];
    this.#kind = this.#kinds[0];
    this.#buttons = this.#kinds.map(({ name }) => addButton("views", name, () => this.show(name)));
    this.#fillSettings();
    this.picture = new Picture(this.#createView(), contents.lamps[0].falseColours);
    SETTINGS.forEach((id) => setting(id).addEventListener("change", () => this.show(this.name)));
    for (const list of [setting("side"), setting("map-side")]) {
      list.addEventListener("input", () => dimmer.chooseBrightest(list.selectedIndex));
    }
    dimmer.addEventListener("choice", () => this.#followSide());
    this.show(this.name);
  }

  get name() {
    return this.#kind.name;
  }

  #fillSettings() {
    const { checks, isMountStated, lamps } = this.#contents;
    const { heightM } = lamps[0].mount;
    setting("points").append(...checks.map(({ title, beam }, i) => new Option(`${title}, ${beam}`, String(i))));
    setting("points").value = checks.length > 0 ? "0" : "none";
    if (isMountStated && heightM > 0) {
      setting("height").prepend(new Option(`${figure(heightM)} m, as sent`, String(heightM)));
      setting("height").selectedIndex = 0;
    }
    part("map-side-setting").hidden = lamps.length === 1;
  }

  /** One lamp of a pair is in hand at a time: that of the chosen sources. */
  #followSide() {
    const { side } = this.#dimmer;
    setting("map-side").selectedIndex = side;
    if (setting("side").selectedIndex !== side) {
      setting("side").selectedIndex = side;
      this.show(this.name);
    }
  }

  /** @returns {Check | undefined} whose points the view by angle shows */
  get #check() {
    return this.#contents.checks[Number(setting("points").value)];
  }

  #createView() {
    return this.#kind.create({
      beams: this.#beams,
      survey: this.#survey,
      testsDeg: this.#check && windowOfTests(this.#contents.checks),
      side: this.#dimmer.side,
      lamps: setting("lamps").value,
      wallDistanceM: Number(setting("distance").value),
      heightM: Number(setting("height").value),
      isOnSurface: setting("plane").value === "surface",
    });
  }

  /** @param {string} name of a view; any other keeps the one that is shown */
  show(name) {
    const { lamps, checks } = this.#contents;
    this.#kind = this.#kinds.find((kind) => kind.name === name) ?? this.#kind;
    this.#buttons.forEach((button, i) => showPressed(button, this.#kinds[i] === this.#kind));
    for (const id of SETTINGS) {
      const hasChoice = id === "side" ? lamps.length > 1 : id !== "points" || checks.length > 0;
      part(`${id}-setting`).hidden = !hasChoice || !this.#kind.settings.includes(id);
    }
    this.picture.show(this.#createView());
    this.#showTestPoints();
  }

  /** Call it once the beam has changed. The test points become those of its own check, if it has one. */
  refresh() {
    const own = this.#dimmer.shownChecks;
    if (this.#check && own.length > 0 && !own.includes(this.#check)) {
      setting("points").value = String(this.#contents.checks.indexOf(own[0]));
    }
    this.#showTestPoints();
    this.picture.refresh();
  }

  /**
   * @param {Check} check
   * @param {number} side of the lamp that was judged, if each was
   * @param {Point} angles where the cursor goes
   */
  showTest(check, side, angles) {
    if (check.judged.length > 1 && side !== this.#dimmer.side) {
      this.#dimmer.chooseBrightest(side);
    }
    setting("points").value = String(this.#contents.checks.indexOf(check));
    this.show("Beam");
    this.picture.holdCursorAt({ x: Number(angles.x.toFixed(3)), y: Number(angles.y.toFixed(3)) });
    part("picture-card").scrollIntoView({ block: "nearest" });
  }

  #showTestPoints() {
    const check = this.#kind.settings.includes("points") ? this.#check : undefined;
    if (!check) {
      this.picture.showTestPoints(undefined, "");
      return;
    }
    const { tests, heading, movement } = check.judged[this.#dimmer.side] ?? check.judged[0];
    const hasVerdicts = this.#dimmer.shownChecks.includes(check);
    const isOfSum = check.judged.length < this.#beams.length;
    const subject = isOfSum ? heading.toLowerCase() : "the beam";
    const blue = tests.some(({ verdict }) => verdict === "not covered") ? " Blue ones were not measured in full." : "";
    const key = `Test points are green where ${subject} meets the limit, and red where not.${blue} ${movement}`;
    const note = hasVerdicts ? key : "The test points are grey, since this beam was not checked by them.";
    this.picture.showTestPoints({ tests, hasVerdicts }, note);
  }
}
