// False colour on a logarithmic scale, with a line at each level of its legend.
import { LABEL_COLOUR, MARGIN_PX } from "./chart.js";
import { clamp, figure } from "./elements.js";

const LOG_OF_THREE = Math.log10(3);
const LINE_STRENGTH = 0.45;
const CROWDED_SLOPE = 0.25; // decades a pixel; lines fade toward it, or they would whiten a cut-off

/**
 * The logarithms of the levels run through 1, 3, 10, 30 and so on, where level 0 is 1.
 * @param {number} level
 */
function logOfLevel(level) {
  return (level >> 1) + (level & 1) * LOG_OF_THREE;
}

/** @param {number} value */
function levelAbove(value) {
  const log = Math.log10(value);
  const level = 2 * Math.floor(log);
  return [level, level + 1].find((near) => logOfLevel(near) >= log) ?? level + 2;
}

/**
 * The lesser of a pixel's differences from its two neighbours, so that the jump at the edge of the
 * data is not taken for a slope. A neighbour outside the picture is passed over.
 * @param {Float32Array} logs
 * @param {number} pixel
 * @param {number} stride
 */
function slopeAt(logs, pixel, stride) {
  const before = logs[pixel - stride] ?? logs[pixel + stride];
  const after = logs[pixel + stride] ?? before;
  return Math.min(Math.abs(logs[pixel] - before), Math.abs(after - logs[pixel]));
}

export class ColourScale {
  #colours;
  #lowest;
  #highest;

  /**
   * @param {Uint32Array} colours
   * @param {number} brightest
   * @param {number} decades
   */
  constructor(colours, brightest, decades) {
    this.#colours = new Uint8Array(colours.buffer);
    this.#highest = levelAbove(brightest || 1);
    this.#lowest = this.#highest - 2 * decades;
  }

  /** @param {number} log */
  #shareOf(log) {
    const lowest = logOfLevel(this.#lowest);
    return (log - lowest) / (logOfLevel(this.#highest) - lowest);
  }

  /**
   * Where a colour starts among the bytes.
   * @param {number} share
   */
  #placeOf(share) {
    return 4 * Math.round(clamp(share, 0, 1) * (this.#colours.length / 4 - 1));
  }

  /**
   * How much of a pixel a level's line covers.
   * @param {number} log
   * @param {number} slope its change over one pixel
   */
  #lineCover(log, slope) {
    const level = clamp(Math.round(2 * log), this.#lowest, this.#highest);
    const cover = 1 - Math.abs(log - logOfLevel(level)) / slope;
    return cover > 0 ? cover * clamp(1 - slope / CROWDED_SLOPE, 0, 1) : 0;
  }

  /**
   * @param {Float32Array} logs of each pixel's value; NaN stays transparent
   * @param {number} width
   * @param {number} height
   */
  paint(logs, width, height) {
    const image = new ImageData(width, height);
    const { data } = image;
    for (let i = 0; i < logs.length; i++) {
      const across = slopeAt(logs, i, 1);
      const down = slopeAt(logs, i, width);
      const line = LINE_STRENGTH * this.#lineCover(logs[i], Math.sqrt(across * across + down * down));
      const place = this.#placeOf(this.#shareOf(logs[i]));
      for (let channel = 0; channel < 3; channel++) {
        const colour = this.#colours[place + channel];
        data[4 * i + channel] = colour + line * (255 - colour);
      }
      data[4 * i + 3] = Number.isNaN(logs[i]) ? 0 : 255;
    }
    return image;
  }

  /**
   * A bar of the colours over their levels, from the context's origin.
   * @param {CanvasRenderingContext2D} context
   * @param {number} widthPx of the chart that it stands under
   * @param {string} unit
   */
  drawLegend(context, widthPx, unit) {
    const [STOPS, BAR_HEIGHT_PX, LEAST_LABEL_PX] = [32, 10, 64];
    const [left, right] = [MARGIN_PX.left, widthPx - MARGIN_PX.right];
    const bar = context.createLinearGradient(left, 0, right, 0);
    for (let stop = 0; stop <= STOPS; stop++) {
      const place = this.#placeOf(stop / STOPS);
      bar.addColorStop(stop / STOPS, `rgb(${this.#colours.subarray(place, place + 3).join(" ")})`);
    }
    Object.assign(context, { fillStyle: bar }).fillRect(left, 0, right - left, BAR_HEIGHT_PX);
    Object.assign(context, { fillStyle: LABEL_COLOUR, font: "12px system-ui, sans-serif", textBaseline: "top" });
    Object.assign(context, { textAlign: "right" }).fillText(unit, left - 8, -1);
    const step = (right - left) / (this.#highest - this.#lowest) < LEAST_LABEL_PX ? 2 : 1;
    for (let level = this.#highest; level >= this.#lowest; level -= step) {
      const x = left + (right - left - 1) * this.#shareOf(logOfLevel(level));
      const text = figure(10 ** logOfLevel(level));
      context.fillRect(Math.round(x), BAR_HEIGHT_PX, 1, 3);
      const width = context.measureText(text).width;
      context.fillText(text, Math.min(x + width / 2, widthPx), BAR_HEIGHT_PX + 5);
    }
  }
}
