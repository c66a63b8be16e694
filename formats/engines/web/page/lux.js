// The light that lamps send to a point. Places are in metres: ahead, to the left, and up.
import { DEGREE } from "./beam.js";

/** @import { Beam } from "./beam.js" */

/** @typedef {{name: string, beam: Beam, leftM: number, heightM: number}} MountedLamp */
/** @typedef {{aheadM: number, leftM: number, heightM: number}} Place */

/**
 * @typedef {object} Reading
 * @property {number} value NaN where there is no data
 * @property {boolean} isPartial one of two lamps has no data there, so the true value may be higher
 */

/**
 * @param {MountedLamp} lamp
 * @param {Place} place
 */
export function rayTo(lamp, { aheadM, leftM, heightM }) {
  const rightM = lamp.leftM - leftM;
  const upM = heightM - lamp.heightM;
  const levelM = Math.sqrt(aheadM * aheadM + rightM * rightM);
  const hDeg = Math.atan2(rightM, aheadM) / DEGREE;
  const vDeg = Math.atan2(upM, levelM) / DEGREE;
  const distanceM = Math.sqrt(levelM * levelM + upM * upM);
  return { hDeg, vDeg, distanceM, cd: lamp.beam.candela(hDeg, vDeg) };
}

/**
 * E = I cos e / r², where cos e is the lamps' distance from the lit plane over r.
 * @param {MountedLamp[]} lamps
 * @param {number} planeM that distance
 * @param {Place} place
 * @returns {Reading}
 */
export function luxAt(lamps, planeM, place) {
  let lux = 0;
  let isPartial = false;
  for (const lamp of lamps) {
    const { cd, distanceM } = rayTo(lamp, place);
    isPartial ||= Number.isNaN(cd);
    lux += ((cd || 0) * Math.max(planeM, 0)) / (distanceM * distanceM * distanceM);
  }
  // "At least 0 lx" would say nothing.
  return { value: isPartial && lux === 0 ? NaN : lux, isPartial };
}

/**
 * The most lux that the lamps give the road from 3 m on, by samples that thin out with distance.
 * @param {MountedLamp[]} lamps
 */
export function findRoadPeakLx(lamps) {
  const peakLx = { upright: 0, surface: 0 };
  for (let aheadM = 3; aheadM < 200; aheadM *= 1.05) {
    for (let leftM = -aheadM; leftM < aheadM; leftM += aheadM / 50) {
      const lux = luxAt(lamps, aheadM, { aheadM, leftM, heightM: 0 }).value || 0;
      peakLx.upright = Math.max(peakLx.upright, lux);
      peakLx.surface = Math.max(peakLx.surface, (lux * lamps[0].heightM) / aheadM);
    }
  }
  return peakLx;
}

/**
 * The most lux on a floor 1 m below the lamp, which is the most of I sin³ V.
 * @param {Beam} beam
 */
export function findFloorPeakLx(beam) {
  let peakLx = 0;
  beam.forEachNode((cd, _, vDeg) => {
    peakLx = Math.max(peakLx, cd * Math.sin(-vDeg * DEGREE) ** 3 || 0);
  });
  return peakLx;
}
