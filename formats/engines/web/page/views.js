// The ways to look at a beam: by angle, on a wall, on a road from above, and on a floor.
import { DEGREE } from "./beam.js";
import { boxAround, cornersOf } from "./boxes.js";
import { SIDE_NAMES } from "./contents.js";
import { amountText, anglesText, clamp, figure } from "./elements.js";
import { findFloorPeakLx, findRoadPeakLx, luxAt, rayTo } from "./lux.js";

/** @import { Box } from "../lid-lamp.js" */
/** @import { Beam } from "./beam.js" */
/** @import { Point } from "./boxes.js" */
/** @import { Axes } from "./chart.js" */
/** @import { MountedLamp, Place, Reading } from "./lux.js" */

/** @typedef {{from: Point, to: Point, isDashed?: boolean}} Guide */

/**
 * @typedef {object} View
 * @property {Axes} axes
 * @property {{x: string, y: string}} letters that may stand for a typed number's minus and plus, or none
 * @property {string} unit
 * @property {string} meaning of its values
 * @property {string} note on what could be misread; may be empty
 * @property {number} brightest the most that its colours must show
 * @property {number} decades that they span
 * @property {Point} start of the cursor
 * @property {Guide[]} guides
 * @property {(x: number, y: number) => Reading} readingAt
 * @property {(at: Point) => string} placeText
 * @property {(at: Point) => string[][]} partsAt what the readout lists below the value
 */

/**
 * The lamps with every source on, so that no scale moves as sources are dimmed.
 * @typedef {object} Survey
 * @property {"car" | "floor" | "other"} use as far as the direction of their light tells
 * @property {number} peakCd
 * @property {Box} litDeg
 * @property {{upright: number, surface: number}} roadPeakLx
 * @property {number} floorPeakLx 1 m below
 */

/**
 * @typedef {object} Setup
 * @property {Beam[]} beams one, or the left and the right one
 * @property {Survey} survey
 * @property {Box} [testsDeg] around the test points, if those are shown
 * @property {number} side the lamp of a view that shows only one
 * @property {string} lamps of a view that may show two: "both", "left" or "right"
 * @property {number} wallDistanceM
 * @property {number} heightM above the floor
 * @property {boolean} isOnSurface whether the road's lux are on its surface, or on an upright plane
 */

const FAR = 1000; // the length of a guide, in metres or degrees
const REGULATION_DISTANCE_M = 25;
const LIT_SHARE = 0.01; // of the peak; the picture first shows all that has more
const STEEP_DEG = 20; // a car's lamp sends little light further down than this, and a luminaire most

export const ANGLE_NAMES = { xName: "H, degrees to the right", yName: "V, degrees up" };
const GROUND_NAMES = { xName: "Metres ahead", yName: "Metres to the left" };
const GROUND_LETTERS = { x: "", y: "RL" };

/**
 * @param {Beam[]} beams
 * @param {string} lamps
 * @returns {MountedLamp[]}
 */
function onCar(beams, lamps) {
  const { heightM, spacingM } = beams[0].lamp.mount;
  const both = SIDE_NAMES.map((name, side) => (
    { name, beam: beams[side] ?? beams[0], leftM: (0.5 - side) * spacingM, heightM }));
  return both.filter(({ name }) => lamps === "both" || lamps === name.toLowerCase());
}

/**
 * @param {Beam} beam
 * @returns {Survey["use"]}
 */
function useOf(beam) {
  const halfLm = beam.fluxLm() / 2;
  if (beam.fluxLm((_, vDeg) => vDeg < -STEEP_DEG) > halfLm) {
    return "floor";
  }
  return beam.fluxLm((hDeg, vDeg) => Math.abs(hDeg) > 90 || Math.abs(vDeg) > 45) > halfLm ? "other" : "car";
}

/**
 * @param {Beam[]} beams are left with every source on
 * @returns {Survey}
 */
export function surveyLamps(beams) {
  beams.forEach((beam) => beam.setWeights(new Float32Array(beam.lamp.sources.length).fill(1)));
  const peakCd = Math.max(...beams.map((beam) => beam.peak().cd));
  const uses = new Set(beams.map(useOf));
  const use = uses.size === 1 ? [...uses][0] : "other";
  return {
    use,
    peakCd,
    litDeg: boxAround(beams.flatMap((beam) => cornersOf(beam.windowAbove(LIT_SHARE * peakCd)))),
    roadPeakLx: findRoadPeakLx(onCar(beams, "both")),
    floorPeakLx: use === "floor" ? Math.max(...beams.map(findFloorPeakLx)) : 0,
  };
}

/**
 * @param {MountedLamp[]} lamps
 * @param {Place} place
 */
function listRays(lamps, place) {
  return lamps.flatMap((lamp) => {
    const { cd, hDeg, vDeg } = rayTo(lamp, place);
    return [[`${lamp.name} lamp`, amountText(cd, "cd")], ["\u2003toward", anglesText(hDeg, vDeg)]];
  });
}

/**
 * @param {number} y
 * @param {boolean} isDashed
 * @returns {Guide}
 */
function levelGuide(y, isDashed) {
  return { from: { x: -FAR, y }, to: { x: FAR, y }, isDashed };
}

/**
 * @param {number} x
 * @returns {Guide}
 */
function uprightGuide(x) {
  return { from: { x, y: -FAR }, to: { x, y: FAR }, isDashed: true };
}

/** @param {Point} at */
function groundText({ x, y }) {
  return `${figure(x)} m ahead, ${figure(Math.abs(y))} m ${y < 0 ? "right" : "left"}`;
}

/** @param {Setup} setup */
function oneLampText({ beams, side }) {
  return beams.length === 1 ? "one lamp" : `the ${SIDE_NAMES[side].toLowerCase()} lamp`;
}

/** @param {Setup} setup */
function carLampsText({ lamps }) {
  return lamps === "both" ? "both lamps" : `the ${lamps} lamp`;
}

/**
 * Why a gap for another car may look like two dim notches.
 * @param {Setup} setup
 * @param {string} detail
 */
function overlapNote({ beams, lamps }, detail) {
  const canHaveGap = beams.some(({ lamp }) => lamp.sources.length > 1);
  const gap = canHaveGap ? " Each fills part of a gap in the other; choose one lamp to see its own." : "";
  return lamps === "both" ? `The beams of two lamps overlap here${detail}.${gap}` : "";
}

/**
 * @param {Setup} setup
 * @returns {View}
 */
function angleView(setup) {
  const { survey, testsDeg } = setup;
  const beam = setup.beams[setup.side];
  const isOnCar = survey.use === "car";
  return {
    axes: { ...ANGLE_NAMES, home: testsDeg ?? survey.litDeg, isTrueToScale: !testsDeg },
    letters: { x: "LR", y: "DU" },
    unit: "cd",
    meaning: `Intensity of ${oneLampText(setup)}${isOnCar ? ", as the driver sees it" : ""}`,
    note: "",
    brightest: survey.peakCd,
    decades: 3.5,
    start: { x: 0, y: survey.use === "floor" ? -45 : -1 },
    guides: [levelGuide(0, true), uprightGuide(0)],
    readingAt: (hDeg, vDeg) => ({ value: beam.candela(hDeg, vDeg), isPartial: false }),
    placeText: ({ x, y }) => anglesText(x, y),
    partsAt({ x, y }) {
      const lux = beam.candela(x, y) / REGULATION_DISTANCE_M ** 2;
      return isOnCar ? [[`At ${REGULATION_DISTANCE_M} m, facing it`, amountText(lux, "lx")]] : [];
    },
  };
}

/**
 * @param {Setup} setup
 * @returns {View}
 */
function wallView(setup) {
  const { survey: { peakCd, litDeg }, wallDistanceM: aheadM } = setup;
  const lamps = onCar(setup.beams, setup.lamps);
  const { heightM, spacingM } = setup.beams[0].lamp.mount;
  const widestDeg = Math.min(Math.max(-litDeg.left, litDeg.right), 20);
  const sideM = aheadM * Math.tan(widestDeg * DEGREE) + spacingM / 2;
  const home = { left: -sideM, right: sideM, bottom: 0, top: heightM + sideM / 4 };
  const apartDeg = (2 * Math.atan2(spacingM / 2, aheadM)) / DEGREE;
  return {
    axes: { xName: "Metres to the right", yName: "Metres up", home, isTrueToScale: true, floor: 0 },
    letters: { x: "LR", y: "DU" },
    unit: "lx",
    meaning: `Illuminance on a wall ${aheadM} m ahead, from ${carLampsText(setup)}`,
    note: overlapNote(setup, `, ${figure(spacingM)} m or ${figure(apartDeg, 2)}° apart`),
    brightest: (2 * peakCd) / aheadM ** 2,
    decades: 4,
    start: { x: 0, y: Number((0.5 * heightM).toFixed(2)) },
    guides: [levelGuide(heightM, true), ...lamps.map(({ leftM }) => uprightGuide(-leftM))],
    readingAt: (x, y) => (
      y < 0 ? { value: NaN, isPartial: false } : luxAt(lamps, aheadM, { aheadM, leftM: -x, heightM: y })),
    placeText: ({ x, y }) => `${figure(Math.abs(x))} m ${x < 0 ? "left" : "right"}, ${figure(y)} m up`,
    partsAt: ({ x, y }) => listRays(lamps, { aheadM, leftM: -x, heightM: y }),
  };
}

/**
 * @param {Setup} setup
 * @returns {View}
 */
function roadView(setup) {
  const { survey: { peakCd, roadPeakLx }, isOnSurface } = setup;
  const lamps = onCar(setup.beams, setup.lamps);
  const { mount, laneWidthM } = setup.beams[0].lamp;
  const faintLx = 3;
  const lengthM = clamp(Math.sqrt((2 * peakCd) / faintLx), 20, 300) / (isOnSurface ? 2 : 1);
  const home = { left: 0, right: lengthM, bottom: -lengthM / 8, top: lengthM / 8 };
  const plane = isOnSurface ? "on the road's surface" : "at road level, facing the car";
  return {
    axes: { ...GROUND_NAMES, home, isTrueToScale: false },
    letters: GROUND_LETTERS,
    unit: "lx",
    meaning: `Illuminance ${plane}, from ${carLampsText(setup)}`,
    note: overlapNote(setup, ""),
    brightest: isOnSurface ? roadPeakLx.surface : roadPeakLx.upright,
    decades: 3.5,
    start: { x: 10 * Math.round(lengthM / 50), y: 0 },
    guides: [-0.5, 0.5, 1.5].map((lanes) => levelGuide(lanes * laneWidthM, lanes === 0.5)),
    readingAt: (x, y) => luxAt(lamps, isOnSurface ? mount.heightM : x, { aheadM: x, leftM: y, heightM: 0 }),
    placeText: groundText,
    partsAt: ({ x, y }) => listRays(lamps, { aheadM: x, leftM: y, heightM: 0 }),
  };
}

/**
 * @param {Setup} setup
 * @returns {View}
 */
function floorView(setup) {
  const { heightM } = setup;
  const lamps = [{ name: "The", beam: setup.beams[setup.side], leftM: 0, heightM }];
  const reachM = 3 * heightM; // where the light is 72° from straight down
  const home = { left: -reachM, right: reachM, bottom: -reachM, top: reachM };
  return {
    axes: { ...GROUND_NAMES, home, isTrueToScale: true },
    letters: GROUND_LETTERS,
    unit: "lx",
    meaning: `Illuminance on the floor, ${figure(heightM)} m below ${oneLampText(setup)}`,
    note: "The pool of light, seen from above. The lamp is over 0, 0, and ahead is its H 0°.",
    brightest: setup.survey.floorPeakLx / heightM ** 2,
    decades: 2.5,
    start: { x: 0, y: 0 },
    guides: [levelGuide(0, true), uprightGuide(0)],
    readingAt: (x, y) => luxAt(lamps, heightM, { aheadM: x, leftM: y, heightM: 0 }),
    placeText: groundText,
    partsAt: ({ x, y }) => listRays(lamps, { aheadM: x, leftM: y, heightM: 0 }),
  };
}

/** @typedef {{name: string, create: (setup: Setup) => View, settings: string[]}} ViewKind */

const BY_ANGLE = { name: "Beam", create: angleView, settings: ["side", "points"] };

/**
 * The views that suit each use of a lamp, with the ids of the settings that they heed.
 * @type {Record<Survey["use"], ViewKind[]>}
 */
export const VIEWS = {
  car: [
    BY_ANGLE,
    { name: "Wall", create: wallView, settings: ["lamps", "distance"] },
    { name: "Road", create: roadView, settings: ["lamps", "plane"] },
  ],
  floor: [{ name: "Floor", create: floorView, settings: ["side", "height"] }, BY_ANGLE],
  other: [BY_ANGLE],
};
