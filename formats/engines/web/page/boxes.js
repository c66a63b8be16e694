// Points and boxes, in a chart's units.

/** @import { Box } from "../lid-lamp.js" */
/** @typedef {{x: number, y: number}} Point */

/** @param {Box} box */
export function middleOf({ left, right, bottom, top }) {
  return { x: (left + right) / 2, y: (bottom + top) / 2 };
}

/** @param {Box} box */
export function sizeOf({ left, right, bottom, top }) {
  return { x: right - left, y: top - bottom };
}

/** @param {Box} box */
export function areaOf({ left, right, bottom, top }) {
  return (right - left) * (top - bottom);
}

/** @param {Box} box */
export function cornersOf({ left, right, bottom, top }) {
  return [{ x: left, y: bottom }, { x: right, y: top }];
}

/**
 * @param {Box} box
 * @param {Point} point
 */
export function holds({ left, right, bottom, top }, { x, y }) {
  return x >= left && x <= right && y >= bottom && y <= top;
}

/**
 * @param {Box} a
 * @param {Box} b
 */
export function touches(a, b) {
  return a.left <= b.right && a.right >= b.left && a.bottom <= b.top && a.top >= b.bottom;
}

/**
 * @param {Box} a
 * @param {Box} b touches it
 * @returns {Box}
 */
export function overlapOf(a, b) {
  return {
    left: Math.max(a.left, b.left),
    right: Math.min(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
    top: Math.min(a.top, b.top),
  };
}

/**
 * @param {Point[]} points
 * @returns {Box}
 */
export function boxAround(points) {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const { x, y } of points) {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.bottom = Math.min(box.bottom, y);
    box.top = Math.max(box.top, y);
  }
  return box;
}

/**
 * @param {Box} box
 * @param {Point} margin on each side
 * @returns {Box}
 */
export function widened({ left, right, bottom, top }, { x, y }) {
  return { left: left - x, right: right + x, bottom: bottom - y, top: top + y };
}

/**
 * @param {Point} a
 * @param {Point} b
 */
export function distanceBetween(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
