// A canvas with two labelled axes, which can be zoomed and moved.
import { holds, middleOf, sizeOf } from "./boxes.js";
import { addButton, clamp, figure } from "./elements.js";
import { GestureReader, placeOn } from "./gestures.js";

/** @import { Box } from "../lid-lamp.js" */
/** @import { Point } from "./boxes.js" */

/**
 * @typedef {object} Axes
 * @property {string} xName
 * @property {string} yName
 * @property {Box} home what it shows before any zoom
 * @property {boolean} isTrueToScale a unit is as long on both axes
 * @property {number} [floor] the lowest y that is worth showing
 */

export const MARGIN_PX = { left: 52, right: 10, top: 8, bottom: 38 };
export const LABEL_COLOUR = "#9ba6b9";
const ZOOM_STEP = 1.6;
const ZOOM_RANGE = { least: 0.25, most: 500 };

/** @type {Record<string, Point>} */
export const ARROWS = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};

/**
 * The next 1, 2 or 5 times a power of ten.
 * @param {number} least
 */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/**
 * @param {number} from
 * @param {number} to
 * @param {number} step
 */
function multiplesIn(from, to, step) {
  const first = Math.ceil(from / step - 1e-9);
  const count = Math.floor(to / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, i) => (first + i) * step);
}

/**
 * Gives the canvas as many pixels as the screen has there, and a context that counts in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 */
export function clearedContext(canvas) {
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

/**
 * What a chart's owner does. Points are on the canvas, in CSS pixels.
 * @typedef {object} Handlers
 * @property {() => void} moved the chart shows another part, or has another size
 * @property {() => Point} focus what a button or a key zooms toward, in the axes' units
 * @property {(at: Point) => void} hover
 * @property {(at: Point) => void} click
 * @property {(start: Point, last: Point, at: Point) => void} drag
 * @property {(isCancelled: boolean) => void} [drop]
 * @property {(event: KeyboardEvent) => boolean} key gives whether it was taken
 */

export class Chart {
  #axes;
  #handlers;
  #centre;
  #zoom = { x: 1, y: 1 };
  /** The area inside the axes, in CSS pixels. */
  area = { x: MARGIN_PX.left, y: MARGIN_PX.top, width: 1, height: 1 };

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {string} buttonsId where the buttons for zooming go
   * @param {Axes} axes
   * @param {Handlers} handlers
   */
  constructor(canvas, buttonsId, axes, handlers) {
    this.canvas = canvas;
    this.context = clearedContext(canvas);
    this.#axes = axes;
    this.#handlers = handlers;
    this.#centre = middleOf(axes.home);
    this.#addZooming(buttonsId);
    this.#followPointer();
    new ResizeObserver(() => this.#measure()).observe(canvas);
  }

  #measure() {
    this.area.width = Math.max(this.canvas.clientWidth - MARGIN_PX.left - MARGIN_PX.right, 1);
    this.area.height = Math.max(this.canvas.clientHeight - MARGIN_PX.top - MARGIN_PX.bottom, 1);
    this.#handlers.moved();
  }

  /** @param {string} buttonsId */
  #addZooming(buttonsId) {
    const zoomIn = () => this.#zoomBy(ZOOM_STEP, this.#handlers.focus());
    const zoomOut = () => this.#zoomBy(1 / ZOOM_STEP, this.#handlers.focus());
    const fit = () => this.show(this.#axes);
    addButton(buttonsId, "−", zoomOut).setAttribute("aria-label", "Zoom out");
    addButton(buttonsId, "+", zoomIn).setAttribute("aria-label", "Zoom in");
    addButton(buttonsId, "Fit", fit);
    const keys = new Map([["+", zoomIn], ["=", zoomIn], ["-", zoomOut], ["0", fit]]);
    this.canvas.addEventListener("keydown", (event) => {
      const isForBrowser = event.ctrlKey || event.metaKey || event.altKey;
      if (!isForBrowser && (keys.has(event.key) || this.#handlers.key(event))) {
        keys.get(event.key)?.();
        event.preventDefault();
      }
    });
    // Until the chart has been clicked, the wheel scrolls the page.
    this.canvas.addEventListener("wheel", (event) => {
      if (document.activeElement === this.canvas) {
        event.preventDefault();
        const steps = clamp(-event.deltaY / 150, -1, 1);
        this.#zoomBy(ZOOM_STEP ** steps, this.toUnits(placeOn(this.canvas, event)));
      }
    }, { passive: false });
  }

  #followPointer() {
    const { hover, click, drag, drop } = this.#handlers;
    new GestureReader(this.canvas, {
      isInside: (at) => holds(this.shown, this.toUnits(at)),
      hover,
      click,
      drag,
      drop: (isCancelled) => drop?.(isCancelled),
      pinch: (last, at, factor) => {
        this.pan(last, at);
        this.#zoomBy(factor, this.toUnits(at));
      },
    });
  }

  /** @param {Axes} axes */
  show(axes) {
    this.#axes = axes;
    this.closeIn(middleOf(axes.home), { x: 1, y: 1 });
  }

  /**
   * Zooms toward a point, and shows nothing that lies outside the home.
   * @param {Point} point
   * @param {Point} zoom along each axis, from 1
   */
  closeIn(point, zoom) {
    const { home } = this.#axes;
    const half = { x: sizeOf(home).x / zoom.x / 2, y: sizeOf(home).y / zoom.y / 2 };
    this.#centre = {
      x: clamp(point.x, home.left + half.x, home.right - half.x),
      y: clamp(point.y, home.bottom + half.y, home.top - half.y),
    };
    this.#setZoom(zoom);
  }

  /** @param {Point} zoom */
  #setZoom(zoom) {
    this.#zoom = zoom;
    this.canvas.classList.toggle("zoomed", zoom.x > 1);
    this.#handlers.moved();
  }

  /** The units that one pixel spans along each axis. */
  get pixel() {
    const { home, isTrueToScale } = this.#axes;
    const x = (home.right - home.left) / this.area.width / this.#zoom.x;
    const y = (home.top - home.bottom) / this.area.height / this.#zoom.y;
    return isTrueToScale ? { x: Math.max(x, y), y: Math.max(x, y) } : { x, y };
  }

  /** @returns {Box} */
  get shown() {
    const width = this.pixel.x * this.area.width;
    const height = this.pixel.y * this.area.height;
    const left = this.#centre.x - width / 2;
    const bottom = Math.max(this.#centre.y - height / 2, this.#axes.floor ?? -Infinity);
    return { left, right: left + width, bottom, top: bottom + height };
  }

  /** @param {Point} point in the axes' units */
  toCanvas({ x, y }) {
    const { area, pixel, shown } = this;
    return { x: area.x + (x - shown.left) / pixel.x, y: area.y + (shown.top - y) / pixel.y };
  }

  /** @param {Point} point on the canvas */
  toUnits({ x, y }) {
    const { area, pixel, shown } = this;
    return { x: shown.left + (x - area.x) * pixel.x, y: shown.top - (y - area.y) * pixel.y };
  }

  /** @param {Point} offset in the axes' units */
  moveBy(offset) {
    const middle = middleOf(this.shown);
    this.#centre = { x: middle.x + offset.x, y: middle.y + offset.y };
    this.#handlers.moved();
  }

  /**
   * Moves what is shown at one place on the canvas to another.
   * @param {Point} from
   * @param {Point} to
   */
  pan(from, to) {
    this.moveBy({ x: (from.x - to.x) * this.pixel.x, y: (to.y - from.y) * this.pixel.y });
  }

  /** @param {Point} point */
  bringIntoView(point) {
    const { left, right, bottom, top } = this.shown;
    if (!holds(this.shown, point)) {
      const middle = middleOf(this.shown);
      const x = point.x < left || point.x > right ? point.x - middle.x : 0;
      const y = point.y < bottom || point.y > top ? point.y - middle.y : 0;
      this.moveBy({ x, y });
    }
  }

  /**
   * @param {number} factor
   * @param {Point} fixed stays where it is on the canvas
   */
  #zoomBy(factor, fixed) {
    const middle = middleOf(this.shown);
    const { x, y } = this.#zoom;
    const kept = x / clamp(x * factor, ZOOM_RANGE.least, ZOOM_RANGE.most);
    this.#centre = { x: fixed.x + kept * (middle.x - fixed.x), y: fixed.y + kept * (middle.y - fixed.y) };
    this.#setZoom({ x: x / kept, y: y / kept });
  }

  /** @param {() => void} drawInside is clipped to the area */
  draw(drawInside) {
    const { area } = this;
    const context = clearedContext(this.canvas);
    this.#drawAxes();
    context.beginPath();
    context.rect(area.x, area.y, area.width, area.height);
    context.clip();
    drawInside();
  }

  #drawAxes() {
    const { context, area, pixel, shown } = this;
    const bottom = area.y + area.height;
    context.font = "12px system-ui, sans-serif";
    context.fillStyle = LABEL_COLOUR;
    context.textBaseline = "middle";
    context.textAlign = "right";
    for (const y of multiplesIn(shown.bottom, shown.top, roundStep(30 * pixel.y))) {
      const at = this.toCanvas({ x: 0, y }).y;
      context.fillRect(area.x - 4, Math.round(at - 0.5), 4, 1);
      context.fillText(figure(y, 6), area.x - 7, at);
    }
    context.textAlign = "center";
    for (const x of multiplesIn(shown.left, shown.right, roundStep(48 * pixel.x))) {
      const at = this.toCanvas({ x, y: 0 }).x;
      context.fillRect(Math.round(at - 0.5), bottom, 1, 4);
      context.fillText(figure(x, 6), at, bottom + 14);
    }
    context.fillText(this.#axes.xName, area.x + area.width / 2, bottom + 30);
    context.save();
    context.rotate(-Math.PI / 2);
    context.fillText(this.#axes.yName, -(area.y + area.height / 2), 8);
    context.restore();
  }

  /**
   * Where a box of the axes' units lies on the canvas.
   * @param {Box} box
   * @returns {[number, number, number, number]} x, y, width and height
   */
  rectangleOf(box) {
    const { x, y } = this.toCanvas({ x: box.left, y: box.top });
    return [x, y, (box.right - box.left) / this.pixel.x, (box.top - box.bottom) / this.pixel.y];
  }
}
