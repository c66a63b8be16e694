// Tells clicks, drags and pinches on a canvas apart, by a mouse or by fingers.
import { distanceBetween } from "./boxes.js";

/** @import { Point } from "./boxes.js" */

/**
 * Points are on the canvas, in CSS pixels.
 * @typedef {object} Gestures
 * @property {(at: Point) => boolean} isInside whether a press there counts
 * @property {(at: Point) => void} hover
 * @property {(at: Point) => void} click
 * @property {(start: Point, last: Point, at: Point) => void} drag
 * @property {(isCancelled: boolean) => void} drop
 * @property {(last: Point, at: Point, factor: number) => void} pinch of the point between two fingers
 */

/** @typedef {{start: Point, last: Point}} Press */

const LEAST_DRAG_PX = { mouse: 4, finger: 10 };

/**
 * @param {HTMLElement} canvas
 * @param {MouseEvent} event
 */
export function placeOn(canvas, event) {
  const { left, top } = canvas.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

export class GestureReader {
  #canvas;
  #gestures;
  /** @type {Map<number, Press>} */
  #presses = new Map();
  /** @type {"click" | "drag" | "pinch"} */
  #kind = "click";

  /**
   * @param {HTMLElement} canvas
   * @param {Gestures} gestures
   */
  constructor(canvas, gestures) {
    this.#canvas = canvas;
    this.#gestures = gestures;
    canvas.addEventListener("pointerdown", (event) => this.#press(event));
    canvas.addEventListener("pointermove", (event) => this.#move(event));
    canvas.addEventListener("pointerup", (event) => this.#release(event, false));
    canvas.addEventListener("pointercancel", (event) => this.#release(event, true));
  }

  /** @param {PointerEvent} event */
  #press(event) {
    const at = placeOn(this.#canvas, event);
    const isFirst = this.#presses.size === 0;
    if (event.button !== 0 || (isFirst && !this.#gestures.isInside(at))) {
      return;
    }
    if (!isFirst && this.#kind === "drag") {
      this.#gestures.drop(true);
    }
    this.#kind = isFirst ? "click" : "pinch";
    this.#presses.set(event.pointerId, { start: at, last: at });
    this.#canvas.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const at = placeOn(this.#canvas, event);
    const press = this.#presses.get(event.pointerId);
    const leastPx = event.pointerType === "touch" ? LEAST_DRAG_PX.finger : LEAST_DRAG_PX.mouse;
    if (!press) {
      if (this.#gestures.isInside(at)) {
        this.#gestures.hover(at);
      }
    } else if (this.#kind === "pinch") {
      this.#pinch(press, at);
    } else if (this.#kind === "drag" || distanceBetween(at, press.start) > leastPx) {
      this.#kind = "drag";
      this.#gestures.drag(press.start, press.last, at);
      press.last = at;
    }
  }

  /**
   * @param {Press} press of the finger that moved
   * @param {Point} at
   */
  #pinch(press, at) {
    const other = [...this.#presses.values()].find((each) => each !== press)?.last;
    if (other) {
      const halfway = (/** @type {Point} */ { x, y }) => ({ x: (x + other.x) / 2, y: (y + other.y) / 2 });
      const spanPx = (/** @type {Point} */ finger) => Math.max(distanceBetween(finger, other), 1);
      this.#gestures.pinch(halfway(press.last), halfway(at), spanPx(at) / spanPx(press.last));
    }
    press.last = at;
  }

  /**
   * @param {PointerEvent} event
   * @param {boolean} isCancelled
   */
  #release(event, isCancelled) {
    const press = this.#presses.get(event.pointerId);
    this.#presses.delete(event.pointerId);
    if (press && this.#kind === "drag") {
      this.#gestures.drop(isCancelled);
    } else if (press && this.#kind === "click" && !isCancelled) {
      this.#gestures.click(press.start);
    }
  }
}
