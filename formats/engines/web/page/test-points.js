// A rule set's points, lines and zones, drawn over the view by angle.
import { boxAround, holds, sizeOf, touches, widened } from "./boxes.js";
import { clamp } from "./elements.js";

/** @import { Box } from "../lid-lamp.js" */
/** @import { Point } from "./boxes.js" */
/** @import { Chart } from "./chart.js" */
/** @import { Check, Test } from "./contents.js" */

/** @typedef {{tests: Test[], hasVerdicts: boolean}} TestPoints verdicts are only for the beam that was checked */

/** A test's label has a sign too, for those who cannot tell the colours apart. */
const MARKS = {
  "fail": { colour: "#ff6b6b", sign: "✗ " },
  "not covered": { colour: "#7cc4ff", sign: "? " },
  "pass": { colour: "#63e6a4", sign: "" },
  "unchecked": { colour: "#c9d1df", sign: "" },
};
const LABEL_HEIGHT_PX = 15;
const GAP_PX = 7; // between a place and its label, along each axis

/**
 * The angles around all test points, but for those that reach as far as the scan goes.
 * @param {Check[]} checks
 */
export function windowOfTests(checks) {
  const points = checks.flatMap(({ judged }) => judged.flatMap(({ tests }) => tests.flatMap((test) => test.points)));
  const finite = points.filter(({ x, y }) => Math.abs(x) < 180 && Math.abs(y) < 90);
  const box = boxAround([...finite, { x: -5, y: -2 }, { x: 5, y: 2 }]);
  const { x, y } = sizeOf(box);
  // More room at the top, where the cursor's reading stands.
  return { ...widened(box, { x: 0.12 * x, y: 0.08 * y }), top: box.top + 0.22 * y };
}

/** @param {Test} test */
function isOutline({ kind }) {
  return kind === "line" || kind === "zone";
}

/** @param {Test} test */
function placesOf({ kind, points, readAt }) {
  return kind === "peak" && readAt ? [readAt] : points;
}

/**
 * @param {Chart} chart
 * @param {Test} test
 * @param {string} colour
 */
function drawTest(chart, test, colour) {
  const { context } = chart;
  context.beginPath();
  for (const { x, y } of placesOf(test).map((point) => chart.toCanvas(point))) {
    if (isOutline(test)) {
      context.lineTo(x, y);
    } else {
      context.moveTo(x + 3, y);
      context.arc(x, y, 3, 0, 2 * Math.PI);
    }
  }
  if (test.kind === "zone") {
    context.closePath();
  }
  Object.assign(context, { strokeStyle: "rgb(13 16 23 / 80%)", lineWidth: 3.5 }).stroke();
  Object.assign(context, { strokeStyle: colour, lineWidth: 1.5 }).stroke();
}

/**
 * The first corner beside a point at which a label hides no other, if there is one.
 * @param {Point} at on the canvas, as are the boxes
 * @param {number} widthPx
 * @param {Box} room
 * @param {Box[]} taken
 */
function placeLabel(at, widthPx, room, taken) {
  const corners = [-GAP_PX - LABEL_HEIGHT_PX, GAP_PX].flatMap((down) => [GAP_PX, -GAP_PX - widthPx].map((across) => {
    const [left, bottom] = [at.x + across, at.y + down];
    return { left, right: left + widthPx, bottom, top: bottom + LABEL_HEIGHT_PX };
  }));
  const fits = (/** @type {Box} */ { left, right, bottom, top }) => (
    holds(room, { x: left, y: bottom }) && holds(room, { x: right, y: top }));
  return corners.find((box) => fits(box) && !taken.some((other) => touches(box, other)));
}

/**
 * A short line ties the label to its place, since others may be as near.
 * @param {CanvasRenderingContext2D} context
 * @param {{at: Point, box: Box}} label
 * @param {string} text
 * @param {string} colour
 */
function drawLabel(context, { at, box }, text, colour) {
  context.beginPath();
  context.moveTo(at.x, at.y);
  context.lineTo(clamp(at.x, box.left, box.right), clamp(at.y, box.bottom, box.top));
  Object.assign(context, { strokeStyle: colour, lineWidth: 1 }).stroke();
  context.fillStyle = "rgb(13 16 23 / 80%)";
  context.fillRect(box.left, box.bottom, sizeOf(box).x, LABEL_HEIGHT_PX);
  context.fillStyle = colour;
  context.fillText(text, box.left + 3, box.bottom + LABEL_HEIGHT_PX / 2 + 1);
}

/**
 * Where there is no room for all labels, those of the worst tests stay.
 * @param {Chart} chart
 * @param {TestPoints} points
 */
export function drawTestPoints(chart, { tests, hasVerdicts }) {
  const { context, area } = chart;
  const room = { left: area.x, right: area.x + area.width, bottom: area.y, top: area.y + area.height };
  const markOf = (/** @type {Test} */ test) => MARKS[hasVerdicts ? test.verdict : "unchecked"];
  const rankOf = (/** @type {Test} */ test) => Object.values(MARKS).indexOf(markOf(test));
  const worstFirst = [...tests].sort((a, b) => rankOf(a) - rankOf(b) || a.points.length - b.points.length);
  [...worstFirst].reverse().forEach((test) => drawTest(chart, test, markOf(test).colour));

  const dots = tests.filter((test) => !isOutline(test)).flatMap(placesOf);
  const taken = dots.map((dot) => widened(boxAround([chart.toCanvas(dot)]), { x: 3, y: 3 }));
  Object.assign(context, { font: "11px system-ui, sans-serif", textAlign: "left" });
  for (const test of worstFirst) {
    const { colour, sign } = markOf(test);
    const widthPx = context.measureText(sign + test.name).width + 6;
    for (const at of placesOf(test).map((place) => chart.toCanvas(place))) {
      const box = placeLabel(at, widthPx, room, taken);
      if (box) {
        taken.push(box);
        drawLabel(context, { at, box }, sign + test.name, colour);
        break;
      }
    }
  }
}
