// The false-colour picture of a view, its cursor, and the readout there.
import { ARROWS, Chart, holds, middleOf, oncePerFrame, roundStep } from "./chart.js";
import { ColourScale } from "./colours.js";
import { amountText, clamp, element, fillList, part } from "./elements.js";

/** @import { Point } from "./chart.js" */
/** @import { View } from "./views.js" */

// While things move, a draft keeps up with them. The sharp picture follows once they rest.
const DRAFT_PIXELS = 60_000;
const SHARP_PIXELS = 700_000;
const REST_MS = 150;

const HATCH_PX = 10;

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
  #cursor;
  #painted = document.createElement("canvas");
  #isStale = true;
  #restTimer = 0;
  #fields = { x: element("x", HTMLInputElement), y: element("y", HTMLInputElement) };
  #drawSoon = oncePerFrame(() => this.#draw());

  /**
   * @param {View} view
   * @param {Uint32Array} colours
   */
  constructor(view, colours) {
    this.#view = view;
    this.#colours = colours;
    this.#scale = new ColourScale(colours, view.brightest, view.decades);
    this.#cursor = view.start;
    this.#chart = new Chart(element("picture", HTMLCanvasElement), "picture-zoom", view.axes, {
      moved: () => this.refresh(),
      focus: () => (holds(this.#chart.shown, this.#cursor) ? this.#cursor : middleOf(this.#chart.shown)),
      hover: (at) => this.#pointAt(at),
      click: (at) => this.#pointAt(at),
      drag: (_, last, at) => {
        const { pixel } = this.#chart;
        this.#chart.moveBy({ x: (last.x - at.x) * pixel.x, y: (at.y - last.y) * pixel.y });
      },
      key: (event) => this.#stepCursor(event),
    });
    for (const field of Object.values(this.#fields)) {
      field.addEventListener("input", () => this.#takeTypedCursor());
    }
    this.#setCursor(view.start);
  }

  /**
   * The zoom and the cursor stay if the view has the same axes as the last.
   * @param {View} view
   */
  show(view) {
    const last = this.#view;
    this.#view = view;
    this.#scale = new ColourScale(this.#colours, view.brightest, view.decades);
    this.#scale.showLegend(view.unit);
    part("reading-meaning").textContent = view.meaning;
    part("x-name").textContent = view.axes.xName;
    part("y-name").textContent = view.axes.yName;
    if (JSON.stringify(view.axes) !== JSON.stringify(last.axes)) {
      this.#chart.show(view.axes);
    }
    if (view.axes.xName !== last.axes.xName) {
      this.#setCursor(view.start);
    }
    this.refresh();
  }

  /** Call it once the beam has changed. */
  refresh() {
    this.#isStale = true;
    this.#chart.canvas.setAttribute("aria-busy", "true");
    this.#readOut();
  }

  /** @param {Point} at on the canvas */
  #pointAt(at) {
    const { x, y } = this.#chart.toUnits(at);
    const { pixel } = this.#chart;
    this.#setCursor({ x: snapped(x, roundStep(pixel.x / 2)), y: snapped(y, roundStep(pixel.y / 2)) });
  }

  /** @param {KeyboardEvent} event */
  #stepCursor({ key, shiftKey }) {
    const arrow = ARROWS[key];
    if (arrow) {
      const [xStep, yStep] = [this.#chart.pixel.x, this.#chart.pixel.y].map((size) => roundStep(2 * size));
      const steps = shiftKey ? 10 : 1;
      const { x, y } = this.#cursor;
      this.#setCursor({
        x: arrow.x ? snapped(x + arrow.x * steps * xStep, xStep) : x,
        y: arrow.y ? snapped(y + arrow.y * steps * yStep, yStep) : y,
      });
      this.#chart.bringIntoView(this.#cursor);
    }
    return Boolean(arrow);
  }

  /** A field that holds no number leaves no stale readout. */
  #takeTypedCursor() {
    this.#cursor = { x: this.#fields.x.valueAsNumber, y: this.#fields.y.valueAsNumber };
    this.#readOut();
  }

  /** @param {Point} cursor */
  #setCursor(cursor) {
    this.#cursor = cursor;
    this.#fields.x.value = String(cursor.x);
    this.#fields.y.value = String(cursor.y);
    this.#readOut();
  }

  #readOut() {
    const { x, y } = this.#cursor;
    const value = Number.isFinite(x + y) ? this.#view.valueAt(x, y) : NaN;
    part("reading").textContent = amountText(value, this.#view.unit);
    fillList("parts", Number.isNaN(value) ? [] : this.#view.partsAt(this.#cursor));
    this.#drawSoon();
  }

  /** @param {number} mostPixels */
  #paint(mostPixels) {
    const { area, shown } = this.#chart;
    const density = Math.min(Math.sqrt(mostPixels / (area.width * area.height)), devicePixelRatio);
    const [width, height] = [area.width, area.height].map((side) => Math.max(Math.round(side * density), 2));
    const logs = new Float32Array(width * height);
    for (let row = 0; row < height; row++) {
      const y = shown.top - ((row + 0.5) / height) * (shown.top - shown.bottom);
      for (let column = 0; column < width; column++) {
        const x = shown.left + ((column + 0.5) / width) * (shown.right - shown.left);
        logs[row * width + column] = Math.log10(this.#view.valueAt(x, y));
      }
    }
    Object.assign(this.#painted, { width, height });
    this.#painted.getContext("2d")?.putImageData(this.#scale.paint(logs, width, height), 0, 0);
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
      clearTimeout(this.#restTimer);
      this.#restTimer = setTimeout(() => this.#sharpen(), REST_MS);
    }
    const { context, area } = this.#chart;
    this.#chart.draw(() => {
      this.#drawHatching();
      context.drawImage(this.#painted, area.x, area.y, area.width, area.height);
      this.#drawGuides();
      this.#drawCursor();
      this.#drawReading();
    });
  }

  /** It shows through where there is no data, which must not look like darkness. */
  #drawHatching() {
    const { context, area } = this.#chart;
    context.beginPath();
    for (let x = area.x - area.height; x < area.x + area.width; x += HATCH_PX) {
      context.moveTo(x, area.y + area.height);
      context.lineTo(x + area.height, area.y);
    }
    Object.assign(context, { strokeStyle: "#272f3f" }).stroke();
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

  #drawCursor() {
    const { context } = this.#chart;
    const { x, y } = this.#chart.toCanvas(this.#cursor);
    context.beginPath();
    context.arc(x, y, 7, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: "#000", lineWidth: 4 }).stroke();
    Object.assign(context, { strokeStyle: "#fff", lineWidth: 2 }).stroke();
  }

  /** In a corner, where it hides no part of a beam. A phone has the full readout further down. */
  #drawReading() {
    const { context, area } = this.#chart;
    const text = part("reading").textContent ?? "";
    Object.assign(context, { font: "600 14px system-ui, sans-serif", textAlign: "right" });
    const width = context.measureText(text).width + 12;
    const right = area.x + area.width;
    Object.assign(context, { fillStyle: "rgb(13 16 23 / 80%)" }).fillRect(right - width, area.y, width, 24);
    Object.assign(context, { fillStyle: "#ffc857" }).fillText(text, right - 6, area.y + 13);
  }
}
