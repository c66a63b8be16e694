// Each source as a box at its own angles, to choose and to switch.
import { boxAround, distanceBetween, sizeOf } from "./boxes.js";
import { ARROWS, Chart } from "./chart.js";
import { addButton, clamp, element, oncePerFrame, part, showPressed } from "./elements.js";
import { SourceLayout } from "./source-layout.js";
import { ANGLE_NAMES } from "./views.js";

/** @import { Box } from "../lid-lamp.js" */
/** @import { Point } from "./boxes.js" */
/** @import { Dimmer } from "./dimmer.js" */

const KEY_STEP = 0.1; // of a weight
const LEAST_OUTLINED_PX = 5;
const MOST_OUTLINED_SOURCES = 200;
const DOT_RADIUS_PX = 6;
const FINGER_PX = 24; // the least size of a target, by WCAG 2.2
const MOST_START_ZOOM = 8; // beyond it, the reader would not know where in the lamp they are
const SHADES = Array.from({ length: 101 }, (_, percent) => {
  const share = percent ? 0.2 + 0.008 * percent : 0;
  const mix = (/** @type {number} */ off, /** @type {number} */ on) => Math.round(off + share * (on - off));
  return `rgb(${mix(40, 255)} ${mix(48, 200)} ${mix(66, 87)})`;
});
const DRAG_TOOLS = /** @type {const} */ (["Switch", "Choose", "Pan"]);

export class SourceMap {
  #dimmer;
  #layouts;
  #layout;
  /** @type {Chart} */
  #chart;
  #isForFingers = matchMedia("(pointer: coarse)").matches;
  #hasStarted = false;
  /** @type {typeof DRAG_TOOLS[number]} A finger's swipe is mostly meant to pan, and must not switch anything. */
  #tool = this.#isForFingers ? "Pan" : "Switch";
  /** @type {Box | undefined} */
  #dragged;
  /** @type {(number | undefined)[]} the sources of the last two clicks */
  #clicked = [];
  #refresh = oncePerFrame(() => this.#draw());

  /**
   * @param {number} lampCount
   * @param {Dimmer} dimmer
   */
  constructor(lampCount, dimmer) {
    this.#dimmer = dimmer;
    this.#layouts = Array.from({ length: lampCount }, (_, side) => new SourceLayout(dimmer.sources, side));
    this.#layout = this.#layouts[dimmer.side];
    this.#chart = new Chart(element("map", HTMLCanvasElement), "map-zoom", this.#axes, {
      moved: () => this.#takeMove(),
      focus: () => this.#layout.middleOf(dimmer.anchor),
      hover: (at) => this.#name(this.#sourceAt(at)),
      click: (at) => this.#click(this.#sourceAt(at)),
      drag: (start, last, at) => this.#drag(start, last, at),
      drop: (isCancelled) => this.#drop(isCancelled),
      key: (event) => this.#takeKey(event.key),
    });
    part("map").addEventListener("dblclick", () => this.#switchClicked());
    dimmer.addEventListener("weights", this.#refresh);
    dimmer.addEventListener("choice", () => this.#takeChoice());
    this.#addTools();
  }

  get #axes() {
    return { ...ANGLE_NAMES, home: this.#layout.home, isTrueToScale: false };
  }

  #addTools() {
    const buttons = DRAG_TOOLS.map((tool) => addButton("tools", tool, () => {
      this.#tool = tool;
      show();
    }));
    const show = () => buttons.forEach((button, i) => showPressed(button, DRAG_TOOLS[i] === this.#tool));
    show();
  }

  /** Moves the map to the chosen source, if that is out of sight. */
  follow() {
    this.#chart.bringIntoView(this.#layout.middleOf(this.#dimmer.anchor));
  }

  #takeMove() {
    if (!this.#hasStarted && this.#chart.area.width > 1) {
      this.#hasStarted = true;
      this.#zoomForFingers();
    }
    this.#refresh();
  }

  /** Close enough for a finger to hit the small sources. "Fit" still shows them all. */
  #zoomForFingers() {
    if (this.#isForFingers) {
      const { smallSize, home } = this.#layout;
      const { width, height } = this.#chart.area;
      const zoomFor = (/** @type {number} */ sizePx) => clamp(FINGER_PX / sizePx, 1, MOST_START_ZOOM);
      this.#chart.closeIn(this.#layout.middleOf(this.#dimmer.anchor), {
        x: zoomFor((width * smallSize.x) / sizeOf(home).x),
        y: zoomFor((height * smallSize.y) / sizeOf(home).y),
      });
    }
  }

  #takeChoice() {
    if (this.#layout !== this.#layouts[this.#dimmer.side]) {
      this.#layout = this.#layouts[this.#dimmer.side];
      this.#chart.show(this.#axes);
      this.#zoomForFingers();
    }
    this.#refresh();
  }

  /** @param {Point} at on the canvas */
  #sourceAt(at) {
    const layout = this.#layout;
    const dot = layout.covered.findLast((source) => (
      distanceBetween(this.#chart.toCanvas(layout.middleOf(source)), at) <= DOT_RADIUS_PX));
    return dot ?? layout.sourceAt(this.#chart.toUnits(at));
  }

  /** @param {number | undefined} source */
  #name(source) {
    this.#chart.canvas.title = source === undefined ? "" : this.#dimmer.sources[source].name;
  }

  /** @param {number | undefined} source */
  #click(source) {
    this.#clicked = [this.#clicked.at(-1), source];
    if (source !== undefined) {
      this.#dimmer.choose([source]);
    }
  }

  /** A browser takes two quick taps for a double one even if they are on neighbours. */
  #switchClicked() {
    const [first, second] = this.#clicked;
    if (first !== undefined && first === second) {
      this.#dimmer.switchChosen();
    }
    this.#clicked = [];
  }

  /**
   * @param {Point} start on the canvas, as are the others
   * @param {Point} last
   * @param {Point} at
   */
  #drag(start, last, at) {
    if (this.#tool === "Pan") {
      this.#chart.pan(last, at);
    } else {
      const { left, right, bottom, top } = this.#chart.shown;
      const corners = [start, at].map((corner) => this.#chart.toUnits(corner));
      this.#dragged = boxAround(corners.map(({ x, y }) => ({ x: clamp(x, left, right), y: clamp(y, bottom, top) })));
      this.#refresh();
    }
  }

  /** @param {boolean} isCancelled */
  #drop(isCancelled) {
    const touched = this.#dragged && !isCancelled ? this.#layout.touchedBy(this.#dragged) : [];
    this.#dragged = undefined;
    if (touched.length > 0) {
      this.#dimmer.choose(touched);
      if (this.#tool === "Switch") {
        this.#dimmer.switchChosen();
      }
    }
    this.#refresh();
  }

  /** @param {string} key */
  #takeKey(key) {
    const dimmer = this.#dimmer;
    const arrow = ARROWS[key];
    if (arrow) {
      dimmer.choose([this.#layout.neighbour(dimmer.anchor, arrow)]);
      this.follow();
    } else if (key === " " || key === "Enter") {
      dimmer.switchChosen();
    } else if (key === "PageUp" || key === "PageDown") {
      dimmer.slideTo(dimmer.chosenWeight + (key === "PageUp" ? KEY_STEP : -KEY_STEP));
    } else {
      return false;
    }
    return true;
  }

  #draw() {
    const { context, area } = this.#chart;
    const layout = this.#layout;
    const weights = this.#dimmer.shownWeights;
    const shadeOf = (/** @type {number} */ source) => SHADES[Math.ceil(100 * weights[source])];
    this.#chart.draw(() => {
      context.fillStyle = context.strokeStyle = "#0d1017";
      context.fillRect(area.x, area.y, area.width, area.height);
      layout.largestFirst.forEach((source) => this.#drawSource(source, shadeOf(source)));
      layout.covered.forEach((source) => this.#drawDot(source, shadeOf(source)));
      const marked = this.#dragged ? layout.touchedBy(this.#dragged) : this.#dimmer.chosen;
      const isCrowd = marked.length > MOST_OUTLINED_SOURCES;
      this.#outline(isCrowd ? [layout.boxAroundAll(marked)] : marked.map((source) => layout.boxOf(source)), "#fff");
      this.#outline(this.#dragged ? [this.#dragged] : [], "#7cc4ff");
    });
  }

  /**
   * @param {Box[]} boxes
   * @param {string} colour
   */
  #outline(boxes, colour) {
    const { context } = this.#chart;
    const rectangles = boxes.map((box) => this.#chart.rectangleOf(box));
    const isFine = boxes.length > 1;
    context.beginPath();
    rectangles.forEach((rectangle) => context.rect(...rectangle));
    Object.assign(context, { strokeStyle: "#000", lineWidth: isFine ? 2.5 : 4 }).stroke();
    Object.assign(context, { strokeStyle: colour, lineWidth: isFine ? 1.25 : 2 }).stroke();
  }

  /**
   * @param {number} source
   * @param {string} shade
   */
  #drawDot(source, shade) {
    const { context } = this.#chart;
    const { x, y } = this.#chart.toCanvas(this.#layout.middleOf(source));
    context.beginPath();
    context.arc(x, y, DOT_RADIUS_PX - 1, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle: shade }).fill();
    Object.assign(context, { strokeStyle: "#e9edf4" }).stroke();
  }

  /**
   * @param {number} source
   * @param {string} shade
   */
  #drawSource(source, shade) {
    const { context } = this.#chart;
    const [x, y, width, height] = this.#chart.rectangleOf(this.#layout.boxOf(source));
    // On whole pixels, since soft edges would show as a pattern across thousands of small boxes.
    const [left, top] = [Math.floor(x), Math.floor(y)];
    const [wide, high] = [Math.ceil(x + width) - left, Math.ceil(y + height) - top];
    context.fillStyle = shade;
    context.fillRect(left, top, wide, high);
    if (Math.min(width, height) >= LEAST_OUTLINED_PX) {
      context.strokeRect(left + 0.5, top + 0.5, wide - 1, high - 1);
    }
  }
}
