// The three ways to look at a beam: by angle, on a wall, and on a road from above.
import { DEGREE } from "./beam.js";
import { amountText, anglesText, clamp } from "./elements.js";

/** @import { Box } from "../lid-lamp.js" */
/** @import { Beam } from "./beam.js" */
/** @import { Axes, Point } from "./chart.js" */

/** @typedef {{from: Point, to: Point, isDashed?: boolean}} Guide */

/**
 * @typedef {object} View
 * @property {Axes} axes
 * @property {string} unit
 * @property {string} meaning of its values
 * @property {number} brightest the most that its colours must show
 * @property {number} decades that they span
 * @property {Point} start of the cursor
 * @property {Guide[]} guides
 * @property {(x: number, y: number) => number} valueAt NaN where there is no data
 * @property {(at: Point) => string[][]} partsAt what the readout lists below the value
 */

/**
 * @typedef {object} Setup
 * @property {Beam} beam
 * @property {number} fullPeakCd with every source on, so that no scale moves as sources are dimmed
 * @property {Box} litDeg likewise
 * @property {{upright: number, surface: number}} roadPeakLx likewise
 * @property {string} lamps "both", "left" or "right"
 * @property {number} wallDistanceM
 * @property {boolean} isOnSurface whether the road's lux are on its surface, or on an upright plane
 */

/** @typedef {{name: string, leftM: number, heightM: number}} Place */

const FAR = 1000; // the length of a guide, in metres or degrees
const REGULATION_DISTANCE_M = 25;

export const ANGLE_NAMES = { xName: "H, degrees to the right", yName: "V, degrees up" };

/**
 * @param {Beam} beam
 * @param {string} lamps
 * @returns {Place[]}
 */
function litPlaces(beam, lamps) {
  const { heightM, spacingM } = beam.lamp.mount;
  const left = { name: "Left", leftM: spacingM / 2, heightM };
  const right = { name: "Right", leftM: -spacingM / 2, heightM };
  return [left, right].filter(({ name }) => lamps === "both" || lamps === name.toLowerCase());
}

/**
 * What one lamp sends to a point, in the car's axes.
 * @param {Beam} beam
 * @param {Place} place
 * @param {number} aheadM
 * @param {number} leftM
 * @param {number} heightM
 */
function rayTo(beam, place, aheadM, leftM, heightM) {
  const rightM = place.leftM - leftM;
  const upM = heightM - place.heightM;
  const levelM = Math.sqrt(aheadM * aheadM + rightM * rightM);
  const hDeg = Math.atan2(rightM, aheadM) / DEGREE;
  const vDeg = Math.atan2(upM, levelM) / DEGREE;
  const distanceM = Math.sqrt(levelM * levelM + upM * upM);
  return { hDeg, vDeg, distanceM, cd: beam.candela(hDeg, vDeg) };
}

/**
 * E = I cos e / r², where cos e is the lamps' distance from the lit plane over r. As in lidview,
 * a lamp is dark where it has no data.
 * @param {Beam} beam
 * @param {Place[]} places
 * @param {number} planeM that distance
 * @param {number} aheadM
 * @param {number} leftM
 * @param {number} heightM
 */
function luxAt(beam, places, planeM, aheadM, leftM, heightM) {
  let lux = 0;
  for (const place of places) {
    const { cd, distanceM } = rayTo(beam, place, aheadM, leftM, heightM);
    lux += ((cd || 0) * Math.max(planeM, 0)) / (distanceM * distanceM * distanceM);
  }
  return lux;
}

/**
 * @param {Beam} beam
 * @param {Place[]} places
 * @param {[number, number, number]} point ahead, left and up
 */
function listRays(beam, places, point) {
  return places.flatMap((place) => {
    const { cd, hDeg, vDeg } = rayTo(beam, place, ...point);
    return [[`${place.name} lamp`, amountText(cd, "cd")], ["\u2003toward", anglesText(hDeg, vDeg)]];
  });
}

/**
 * The most lux that the pair gives the road from 3 m on, by samples that thin out with distance.
 * @param {Beam} beam
 */
export function findRoadPeakLx(beam) {
  const places = litPlaces(beam, "both");
  const peakLx = { upright: 0, surface: 0 };
  for (let aheadM = 3; aheadM < 200; aheadM *= 1.05) {
    for (let leftM = -aheadM; leftM < aheadM; leftM += aheadM / 50) {
      const lux = luxAt(beam, places, aheadM, aheadM, leftM, 0);
      peakLx.upright = Math.max(peakLx.upright, lux);
      peakLx.surface = Math.max(peakLx.surface, (lux * beam.lamp.mount.heightM) / aheadM);
    }
  }
  return peakLx;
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

/**
 * @param {Setup} setup
 * @returns {View}
 */
function angleView({ beam, fullPeakCd, litDeg }) {
  return {
    axes: { ...ANGLE_NAMES, home: litDeg, isTrueToScale: true },
    unit: "cd",
    meaning: "Intensity of one lamp, as the driver sees it",
    brightest: fullPeakCd,
    decades: 3.5,
    start: { x: 0, y: -1 },
    guides: [levelGuide(0, true), uprightGuide(0)],
    valueAt: (hDeg, vDeg) => beam.candela(hDeg, vDeg),
    partsAt({ x, y }) {
      const lux = beam.candela(x, y) / REGULATION_DISTANCE_M ** 2;
      return [[`At ${REGULATION_DISTANCE_M} m, facing it`, amountText(lux, "lx")]];
    },
  };
}

/**
 * @param {Setup} setup
 * @returns {View}
 */
function wallView(setup) {
  const { beam, fullPeakCd, litDeg, wallDistanceM } = setup;
  const places = litPlaces(beam, setup.lamps);
  const { heightM, spacingM } = beam.lamp.mount;
  const widestDeg = Math.min(Math.max(-litDeg.left, litDeg.right), 20);
  const sideM = wallDistanceM * Math.tan(widestDeg * DEGREE) + spacingM / 2;
  const home = { left: -sideM, right: sideM, bottom: 0, top: heightM + sideM / 4 };
  return {
    axes: { xName: "Metres to the right", yName: "Metres up", home, isTrueToScale: true, floor: 0 },
    unit: "lx",
    meaning: `Illuminance on a wall ${wallDistanceM} m ahead`,
    brightest: (2 * fullPeakCd) / wallDistanceM ** 2,
    decades: 4,
    start: { x: 0, y: Number((0.75 * heightM).toFixed(2)) },
    guides: [levelGuide(heightM, true), ...places.map(({ leftM }) => uprightGuide(-leftM))],
    valueAt: (x, y) => (y < 0 ? NaN : luxAt(beam, places, wallDistanceM, wallDistanceM, -x, y)),
    partsAt: ({ x, y }) => listRays(beam, places, [wallDistanceM, -x, y]),
  };
}

/**
 * @param {Setup} setup
 * @returns {View}
 */
function roadView(setup) {
  const { beam, fullPeakCd, roadPeakLx, isOnSurface } = setup;
  const places = litPlaces(beam, setup.lamps);
  const { mount, laneWidthM } = beam.lamp;
  const faintLx = 3;
  const lengthM = clamp(Math.sqrt((2 * fullPeakCd) / faintLx), 20, 300) / (isOnSurface ? 2 : 1);
  const home = { left: 0, right: lengthM, bottom: -lengthM / 8, top: lengthM / 8 };
  return {
    axes: { xName: "Metres ahead", yName: "Metres to the left", home, isTrueToScale: false },
    unit: "lx",
    meaning: `Illuminance ${isOnSurface ? "on the road's surface" : "at road level, facing the car"}`,
    brightest: isOnSurface ? roadPeakLx.surface : roadPeakLx.upright,
    decades: 3.5,
    start: { x: 10 * Math.round(lengthM / 50), y: 0 },
    guides: [-0.5, 0.5, 1.5].map((lanes) => levelGuide(lanes * laneWidthM, lanes === 0.5)),
    valueAt: (x, y) => luxAt(beam, places, isOnSurface ? mount.heightM : x, x, y, 0),
    partsAt: ({ x, y }) => listRays(beam, places, [x, y, 0]),
  };
}

/** Each view, with the ids of the settings that it heeds. */
export const VIEWS = [
  { name: "Beam", create: angleView, settings: [] },
  { name: "Wall", create: wallView, settings: ["lamps", "distance"] },
  { name: "Road", create: roadView, settings: ["lamps", "plane"] },
];
