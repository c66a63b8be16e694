// The false-colour picture of a view, with its cursor and its legend.
import { distanceBetween, holds, middleOf } from "./boxes.js";
import { ARROWS, Chart, clearedContext, roundStep } from "./chart.js";
import { ColourScale } from "./colours.js";
import { Cursor } from "./cursor.js";
import { clamp, element, oncePerFrame, part } from "./elements.js";
import { drawTestPoints } from "./test-points.js";

/** @import { Point } from "./boxes.js" */
/** @import { TestPoints } from "./test-points.js" */
/** @import { View } from "./views.js" */

// While things move, a draft keeps up with them. The sharp picture follows once they rest.
const DRAFT_PIXELS = 60_000;
const SHARP_PIXELS = 700_000;
const REST_MS = 150;

const HATCH_PX = 10;
const PARTIAL_OPACITY = 170; // of 255; the hatching shows through where one of two lamps has no data
const CURSOR_RADIUS_PX = 7;

/**
 * @param {number} value
 * @param {number} step
 */
function snapped(value, step) {
  return Number((Math.round(value / step) * step).toPrecision(10));
}

export class Picture {
  /** @type {Chart} */
  #chart;
  #view;
  #colours;
  #scale;
  /** @type {TestPoints | undefined} */
  #testPoints;
  #painted = document.createElement("canvas");
  #isStale = true;
  #restTimer = 0;
  #drawSoon = oncePerFrame(() => this.#draw());

  /**
   * @param {View} view
   * @param {Uint32Array} colours
   */
  constructor(view, colours) {
    this.#view = view;
    this.#colours = colours;
    this.#scale = new ColourScale(colours, view.brightest, view.decades);
    this.cursor = new Cursor(view);
    this.#chart = new Chart(element("picture", HTMLCanvasElement), "picture-zoom", view.axes, {
      moved: () => this.refresh(),
      focus: () => (holds(this.#chart.shown, this.cursor.at) ? this.cursor.at : middleOf(this.#chart.shown)),
      hover: (at) => this.cursor.isHeld || this.#pointAt(at, false),
      click: (at) => this.#click(at),
      drag: (_, last, at) => this.#chart.pan(last, at),
      key: (event) => this.#takeKey(event),
    });
    this.cursor.addEventListener("move", this.#drawSoon);
    this.cursor.addEventListener("typed", () => this.#chart.bringIntoView(this.cursor.at));
  }

  get meaning() {
    return this.#view.meaning;
  }

  /**
   * The zoom stays if the view has the same axes as the last.
   * @param {View} view
   */
  show(view) {
    const last = this.#view;
    this.#view = view;
    this.#scale = new ColourScale(this.#colours, view.brightest, view.decades);
    this.cursor.show(view);
    if (JSON.stringify(view.axes) !== JSON.stringify(last.axes)) {
      this.#chart.show(view.axes);
    }
    this.refresh();
  }

  /**
   * @param {TestPoints | undefined} points
   * @param {string} note about them
   */
  showTestPoints(points, note) {
    this.#testPoints = points;
    part("picture-note").textContent = `${this.#view.note} ${note}`.trim();
    this.#drawSoon();
  }

  /** Call it once the beam has changed. */
  refresh() {
    this.#isStale = true;
    this.#chart.canvas.setAttribute("aria-busy", "true");
    this.cursor.readOut();
    this.#drawSoon();
  }

  /** @param {Point} point in the axes' units */
  holdCursorAt(point) {
    this.cursor.moveTo(point, true);
    this.#chart.bringIntoView(point);
  }

  /** The canvas, with no wait for the sharp picture. */
  sharpCanvas() {
    this.#isStale = false;
    this.#sharpen();
    return this.#chart.canvas;
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} widthPx
   */
  drawLegend(context, widthPx) {
    this.#scale.drawLegend(context, widthPx, this.#view.unit);
  }

  /**
   * @param {Point} at on the canvas
   * @param {boolean} isHeld
   */
  #pointAt(at, isHeld) {
    const { x, y } = this.#chart.toUnits(at);
    const { pixel } = this.#chart;
    this.cursor.moveTo({ x: snapped(x, roundStep(pixel.x / 2)), y: snapped(y, roundStep(pixel.y / 2)) }, isHeld);
  }

  /**
   * Holds the cursor there. A click on the held cursor lets it go.
   * @param {Point} at on the canvas
   */
  #click(at) {
    const isOnCursor = distanceBetween(at, this.#chart.toCanvas(this.cursor.at)) <= CURSOR_RADIUS_PX;
    this.#pointAt(at, !(this.cursor.isHeld && isOnCursor));
  }

  /** @param {KeyboardEvent} event */
  #takeKey({ key, shiftKey }) {
    const arrow = ARROWS[key];
    const { x, y } = this.cursor.atOrStart;
    if (arrow) {
      const [xStep, yStep] = [this.#chart.pixel.x, this.#chart.pixel.y].map((size) => roundStep(2 * size));
      const steps = shiftKey ? 10 : 1;
      this.holdCursorAt({
        x: arrow.x ? snapped(x + arrow.x * steps * xStep, xStep) : x,
        y: arrow.y ? snapped(y + arrow.y * steps * yStep, yStep) : y,
      });
    } else if (key === "Escape") {
      this.cursor.moveTo({ x, y }, false);
    }
    return Boolean(arrow) || key === "Escape";
  }

  /** @param {number} mostPixels */
  #paint(mostPixels) {
    const { area, shown } = this.#chart;
    const density = Math.min(Math.sqrt(mostPixels / (area.width * area.height)), devicePixelRatio);
    const [width, height] = [area.width, area.height].map((side) => Math.max(Math.round(side * density), 2));
    const logs = new Float32Array(width * height);
    /** @type {number[]} */
    const partial = [];
    for (let row = 0; row < height; row++) {
      const y = shown.top - ((row + 0.5) / height) * (shown.top - shown.bottom);
      for (let column = 0; column < width; column++) {
        const x = shown.left + ((column + 0.5) / width) * (shown.right - shown.left);
        const { value, isPartial } = this.#view.readingAt(x, y);
        logs[row * width + column] = Math.log10(value);
        if (isPartial && value > 0) {
          partial.push(row * width + column);
        }
      }
    }
    const image = this.#scale.paint(logs, width, height);
    for (const pixel of partial) {
      image.data[4 * pixel + 3] = PARTIAL_OPACITY;
    }
    Object.assign(this.#painted, { width, height });
    this.#painted.getContext("2d")?.putImageData(image, 0, 0);
  }

  #sharpen() {
    if (!this.#isStale) {
      this.#paint(SHARP_PIXELS);
      this.#draw();
      this.#chart.canvas.removeAttribute("aria-busy");
    }
  }

  #draw() {
    if (this.#isStale) {
      this.#isStale = false;
      this.#paint(DRAFT_PIXELS);
      this.#showLegend();
      clearTimeout(this.#restTimer);
      this.#restTimer = setTimeout(() => this.#sharpen(), REST_MS);
    }
    const { context, area } = this.#chart;
    this.#chart.draw(() => {
      this.#drawHatching();
      context.drawImage(this.#painted, area.x, area.y, area.width, area.height);
      this.#drawGuides();
      if (this.#testPoints) {
        drawTestPoints(this.#chart, this.#testPoints);
      }
      this.#drawCursor();
      this.#drawCaption();
    });
  }

  #showLegend() {
    const canvas = element("legend", HTMLCanvasElement);
    this.drawLegend(clearedContext(canvas), canvas.clientWidth);
  }

  /** It shows through where there is no data, which must not look like darkness. */
  #drawHatching() {
    const { context, area } = this.#chart;
    context.beginPath();
    for (let x = area.x - area.height; x < area.x + area.width; x += HATCH_PX) {
      context.moveTo(x, area.y + area.height);
      context.lineTo(x + area.height, area.y);
    }
    Object.assign(context, { strokeStyle: "#3a4459" }).stroke();
  }

  #drawGuides() {
    const { context } = this.#chart;
    context.strokeStyle = "rgb(255 255 255 / 45%)";
    for (const { from, to, isDashed } of this.#view.guides) {
      const [start, end] = [from, to].map((point) => this.#chart.toCanvas(point));
      const nearby = (/** @type {number} */ px) => clamp(Math.floor(px), -1, 1e4) + 0.5;
      context.setLineDash(isDashed ? [6, 6] : []);
      context.beginPath();
      context.moveTo(nearby(start.x), nearby(start.y));
      context.lineTo(nearby(end.x), nearby(end.y));
      context.stroke();
    }
    context.setLineDash([]);
  }

  /** A held cursor has cross-hairs. */
  #drawCursor() {
    const { context } = this.#chart;
    const { x, y } = this.#chart.toCanvas(this.cursor.at);
    context.beginPath();
    context.arc(x, y, CURSOR_RADIUS_PX, 0, 2 * Math.PI);
    for (const arm of this.cursor.isHeld ? Object.values(ARROWS) : []) {
      context.moveTo(x + arm.x * CURSOR_RADIUS_PX, y + arm.y * CURSOR_RADIUS_PX);
      context.lineTo(x + 2 * arm.x * CURSOR_RADIUS_PX, y + 2 * arm.y * CURSOR_RADIUS_PX);
    }
    Object.assign(context, { strokeStyle: "#000", lineWidth: 4 }).stroke();
    Object.assign(context, { strokeStyle: "#fff", lineWidth: 2 }).stroke();
  }

  /** The reading and its place, in a corner where they hide little of a beam. */
  #drawCaption() {
    const { context, area } = this.#chart;
    const text = this.cursor.caption;
    Object.assign(context, { font: "600 12px system-ui, sans-serif", textAlign: "right" });
    const width = text ? context.measureText(text).width + 12 : 0;
    const right = area.x + area.width;
    Object.assign(context, { fillStyle: "rgb(13 16 23 / 80%)" }).fillRect(right - width, area.y, width, 20);
    Object.assign(context, { fillStyle: "#ffc857" }).fillText(text, right - 6, area.y + 11, area.width - 12);
  }
}
