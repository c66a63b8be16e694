// A canvas with two labelled axes, which can be zoomed and moved.
import { addButton, clamp, figure } from "./elements.js";

/** @import { Box } from "../lid-lamp.js" */
/** @typedef {{x: number, y: number}} Point */

/**
 * @typedef {object} Axes
 * @property {string} xName
 * @property {string} yName
 * @property {Box} home what it shows before any zoom
 * @property {boolean} isTrueToScale a unit is as long on both axes
 * @property {number} [floor] the lowest y that is worth showing
 */

const MARGIN_PX = { left: 52, right: 10, top: 8, bottom: 38 };
const LABEL_COLOUR = "#9ba6b9";
const ZOOM_STEP = 1.6;
const ZOOM_RANGE = { least: 0.25, most: 500 };
const LEAST_DRAG_PX = 5;

/** @type {Record<string, Point | undefined>} */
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

/** @param {Box} box */
export function middleOf({ left, right, bottom, top }) {
  return { x: (left + right) / 2, y: (bottom + top) / 2 };
}

/**
 * @param {Box} box
 * @param {Point} point
 */
export function holds({ left, right, bottom, top }, { x, y }) {
  return x >= left && x <= right && y >= bottom && y <= top;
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
  #zoom = 1;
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
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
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
        this.#zoomBy(ZOOM_STEP ** steps, this.toUnits(this.#placeOf(event)));
      }
    }, { passive: false });
  }

  /** @param {MouseEvent} event */
  #placeOf(event) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  #followPointer() {
    const { canvas } = this;
    /** @type {{start: Point, last: Point, isDrag: boolean} | undefined} */
    let press;
    const isInside = (/** @type {Point} */ at) => holds(this.shown, this.toUnits(at));
    canvas.addEventListener("pointerdown", (event) => {
      const at = this.#placeOf(event);
      if (event.button === 0 && event.isPrimary && isInside(at)) {
        press = { start: at, last: at, isDrag: false };
        canvas.setPointerCapture(event.pointerId);
      }
    });
    canvas.addEventListener("pointermove", (event) => {
      const at = this.#placeOf(event);
      if (!press) {
        if (isInside(at)) {
          this.#handlers.hover(at);
        }
      } else if (press.isDrag || Math.hypot(at.x - press.start.x, at.y - press.start.y) > LEAST_DRAG_PX) {
        this.#handlers.drag(press.start, press.last, at);
        press = { start: press.start, last: at, isDrag: true };
      }
    });
    const release = (/** @type {boolean} */ isCancelled) => {
      if (press?.isDrag) {
        this.#handlers.drop?.(isCancelled);
      } else if (press && !isCancelled) {
        this.#handlers.click(press.start);
      }
      press = undefined;
    };
    canvas.addEventListener("pointerup", () => release(false));
    canvas.addEventListener("pointercancel", () => release(true));
  }

  /** @param {Axes} axes */
  show(axes) {
    this.#axes = axes;
    this.#centre = middleOf(axes.home);
    this.#zoom = 1;
    this.#handlers.moved();
  }

  /** The units that one pixel spans along each axis. */
  get pixel() {
    const { home, isTrueToScale } = this.#axes;
    const x = (home.right - home.left) / this.area.width / this.#zoom;
    const y = (home.top - home.bottom) / this.area.height / this.#zoom;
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
    const zoom = clamp(this.#zoom * factor, ZOOM_RANGE.least, ZOOM_RANGE.most);
    const kept = this.#zoom / zoom;
    this.#centre = { x: fixed.x + kept * (middle.x - fixed.x), y: fixed.y + kept * (middle.y - fixed.y) };
    this.#zoom = zoom;
    this.#handlers.moved();
  }

  /** @param {() => void} drawInside is clipped to the area */
  draw(drawInside) {
    const { canvas, context, area } = this;
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    context.scale(devicePixelRatio, devicePixelRatio);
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

/**
 * Gives a function that has `work` done before the next frame, once however often it is called.
 * @param {() => void} work
 */
export function oncePerFrame(work) {
  let isAsked = false;
  return () => {
    if (!isAsked) {
      isAsked = true;
      requestAnimationFrame(() => {
        isAsked = false;
        work();
      });
    }
  };
}
