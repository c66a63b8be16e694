// Each source as a box at its own angles, to choose and to switch.
import { ARROWS, Chart, holds, middleOf, oncePerFrame } from "./chart.js";
import { element } from "./elements.js";
import { ANGLE_NAMES } from "./views.js";

/** @import { Box, Source } from "../lid-lamp.js" */
/** @import { Point } from "./chart.js" */
/** @import { Dimmer } from "./dimmer.js" */

const KEY_STEP = 0.1; // of a weight
const LEAST_OUTLINED_PX = 5;
const DOT_RADIUS_PX = 6;
const SHADES = Array.from({ length: 101 }, (_, percent) => {
  const share = percent ? 0.2 + 0.008 * percent : 0;
  const mix = (/** @type {number} */ off, /** @type {number} */ on) => Math.round(off + share * (on - off));
  return `rgb(${mix(40, 255)} ${mix(48, 200)} ${mix(66, 87)})`;
});

/** @param {Box} box */
function areaOf({ left, right, bottom, top }) {
  return (right - left) * (top - bottom);
}

/**
 * @param {Point[]} points
 * @returns {Box}
 */
function boxAround(points) {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const { x, y } of points) {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.bottom = Math.min(box.bottom, y);
    box.top = Math.max(box.top, y);
  }
  return box;
}

/** @param {Source[]} sources */
function boxAroundCores(sources) {
  const corners = sources.flatMap(({ coreDeg }) => [
    { x: coreDeg.left, y: coreDeg.bottom }, { x: coreDeg.right, y: coreDeg.top }]);
  const { left, right, bottom, top } = boxAround(corners);
  const [x, y] = [0.02 * (right - left) || 1, 0.05 * (top - bottom) || 1];
  return { left: left - x, right: right + x, bottom: bottom - y, top: top + y };
}

/**
 * Those of the large sources that smaller ones all but cover, such as a low beam's shoulder behind
 * a row of LEDs.
 * @param {Source[]} sources
 * @param {number[]} largestFirst
 */
function findCovered(sources, largestFirst) {
  const MOST_TRIED = 100;
  const SHARES = [0.1, 0.3, 0.5, 0.7, 0.9];
  const boxes = largestFirst.map((source) => sources[source].coreDeg);
  return largestFirst.slice(0, MOST_TRIED).filter((_, rank) => {
    const { left, right, bottom, top } = boxes[rank];
    const above = boxes.filter((box, other) => (
      other > rank && box.left < right && box.right > left && box.bottom < top && box.top > bottom));
    const samples = SHARES.flatMap((across) => SHARES.map((up) => (
      { x: left + across * (right - left), y: bottom + up * (top - bottom) })));
    return samples.filter((sample) => !above.some((box) => holds(box, sample))).length < SHARES.length;
  });
}

export class SourceMap {
  #dimmer;
  #sources;
  /** @type {Chart} */
  #chart;
  #largestFirst;
  #covered; // each of these is also a dot on top
  /** @type {Box | undefined} */
  #dragged;
  /** Call it once the weights or the choice have changed. */
  refresh = oncePerFrame(() => this.#draw());

  /**
   * @param {Source[]} sources
   * @param {Dimmer} dimmer
   */
  constructor(sources, dimmer) {
    this.#dimmer = dimmer;
    this.#sources = sources;
    // Small sources are drawn over large ones, so that both can be clicked.
    this.#largestFirst = [...sources.keys()].sort(
      (a, b) => areaOf(sources[b].coreDeg) - areaOf(sources[a].coreDeg));
    this.#covered = findCovered(sources, this.#largestFirst);
    const axes = { ...ANGLE_NAMES, home: boxAroundCores(sources), isTrueToScale: false };
    this.#chart = new Chart(element("map", HTMLCanvasElement), "map-zoom", axes, {
      moved: this.refresh,
      focus: () => this.#middleOf(dimmer.chosen[0]),
      hover: (at) => this.#name(this.#sourceAt(at)),
      click: (at) => this.#switchOne(this.#sourceAt(at)),
      drag: (start, _, at) => {
        this.#dragged = boxAround([start, at].map((corner) => this.#chart.toUnits(corner)));
        this.refresh();
      },
      drop: (isCancelled) => this.#switchDragged(isCancelled),
      key: (event) => this.#takeKey(event.key),
    });
  }

  /** Moves the map to the chosen source, if that is out of sight. */
  follow() {
    this.#chart.bringIntoView(this.#middleOf(this.#dimmer.chosen[0]));
  }

  /** @param {number} source */
  #middleOf(source) {
    return middleOf(this.#sources[source].coreDeg);
  }

  /** @param {Point} at on the canvas */
  #sourceAt(at) {
    const angles = this.#chart.toUnits(at);
    const dot = this.#covered.findLast((source) => {
      const { x, y } = this.#chart.toCanvas(this.#middleOf(source));
      return Math.hypot(x - at.x, y - at.y) <= DOT_RADIUS_PX;
    });
    return dot ?? this.#largestFirst.findLast((source) => holds(this.#sources[source].coreDeg, angles));
  }

  /** @param {number | undefined} source */
  #name(source) {
    this.#chart.canvas.title = source === undefined ? "" : this.#sources[source].name;
  }

  /** @param {number | undefined} source */
  #switchOne(source) {
    if (source !== undefined) {
      this.#dimmer.choose([source]);
      this.#dimmer.switchChosen();
    }
  }

  /** @param {boolean} isCancelled */
  #switchDragged(isCancelled) {
    const box = this.#dragged;
    const inside = this.#largestFirst.filter((source) => box && holds(box, this.#middleOf(source)));
    this.#dragged = undefined;
    if (!isCancelled && inside.length > 0) {
      this.#dimmer.choose(inside);
      this.#dimmer.switchChosen();
    }
    this.refresh();
  }

  /**
   * The nearest source that way, where a step aside counts more than one along.
   * @param {Point} arrow
   */
  #neighbour(arrow) {
    const ASIDE_COST = 4;
    const from = this.#middleOf(this.#dimmer.chosen[0]);
    let best = { source: this.#dimmer.chosen[0], cost: Infinity };
    for (const source of this.#sources.keys()) {
      const { x, y } = this.#middleOf(source);
      const along = (x - from.x) * arrow.x + (y - from.y) * arrow.y;
      const aside = Math.abs((x - from.x) * arrow.y - (y - from.y) * arrow.x);
      const cost = along + ASIDE_COST * aside;
      best = along > aside / 2 + 1e-4 && cost < best.cost ? { source, cost } : best;
    }
    return best.source;
  }

  /** @param {string} key */
  #takeKey(key) {
    const dimmer = this.#dimmer;
    const arrow = ARROWS[key];
    if (arrow) {
      dimmer.choose([this.#neighbour(arrow)]);
      this.follow();
    } else if (key === " " || key === "Enter") {
      dimmer.switchChosen();
    } else if (key === "PageUp" || key === "PageDown") {
      dimmer.setChosen(dimmer.chosenWeight + (key === "PageUp" ? KEY_STEP : -KEY_STEP));
    } else {
      return false;
    }
    return true;
  }

  #draw() {
    const chart = this.#chart;
    const { context, area } = chart;
    chart.draw(() => {
      context.fillStyle = context.strokeStyle = "#0d1017";
      context.fillRect(area.x, area.y, area.width, area.height);
      for (const source of this.#largestFirst) {
        this.#drawSource(source);
      }
      this.#covered.forEach((source) => this.#drawDot(source));
      const chosen = this.#dimmer.chosen.map((source) => this.#sources[source]);
      const marked = this.#dragged ?? (chosen.length > 1 ? boxAroundCores(chosen) : chosen[0].coreDeg);
      Object.assign(context, { strokeStyle: "#000", lineWidth: 4 }).strokeRect(...chart.rectangleOf(marked));
      Object.assign(context, { strokeStyle: "#fff", lineWidth: 2 }).strokeRect(...chart.rectangleOf(marked));
    });
  }

  /** @param {number} source */
  #shadeOf(source) {
    return SHADES[Math.ceil(100 * this.#dimmer.weights[source])];
  }

  /** @param {number} source */
  #drawDot(source) {
    const { context } = this.#chart;
    const { x, y } = this.#chart.toCanvas(this.#middleOf(source));
    context.beginPath();
    context.arc(x, y, DOT_RADIUS_PX - 1, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle: this.#shadeOf(source) }).fill();
    Object.assign(context, { strokeStyle: "#e9edf4" }).stroke();
  }

  /** @param {number} source */
  #drawSource(source) {
    const { context } = this.#chart;
    const [x, y, width, height] = this.#chart.rectangleOf(this.#sources[source].coreDeg);
    // On whole pixels, since soft edges would show as a pattern across thousands of small boxes.
    const [left, top] = [Math.floor(x), Math.floor(y)];
    const [wide, high] = [Math.ceil(x + width) - left, Math.ceil(y + height) - top];
    context.fillStyle = this.#shadeOf(source);
    context.fillRect(left, top, wide, high);
    if (Math.min(width, height) >= LEAST_OUTLINED_PX) {
      context.strokeRect(left + 0.5, top + 0.5, wide - 1, high - 1);
    }
  }
}
