// Saves the shown beam: its weights as a table for --weights, and its picture with a legend.
import { SIDE_NAMES, weightsOfSide } from "./contents.js";
import { addButton, part, tell } from "./elements.js";

/** @import { Lamp } from "../lid-lamp.js" */
/** @import { Contents } from "./contents.js" */
/** @import { Dimmer } from "./dimmer.js" */
/** @import { Picture } from "./picture.js" */

const CURVE_NOTE = "The weights are shares of flux, so read them without --dimming and --bits";
const SHEET = { marginPx: 16, legendPx: 40, linePx: 18 };

/**
 * @param {Blob} content
 * @param {string[]} words of the file's name
 * @param {string} ending
 */
function download(content, words, ending) {
  const KEPT_MS = 60_000; // a browser may first ask where to save it
  const stem = words.join("-").replace(/[^\p{L}\p{N}_]+/gu, "-").replace(/^-|-$/g, "");
  const link = Object.assign(document.createElement("a"), { download: `${stem}.${ending}` });
  link.href = URL.createObjectURL(content);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEPT_MS);
}

/**
 * As lidpack writes a cell: an apostrophe keeps a spreadsheet from taking a name for a formula.
 * @param {string} name
 */
function csvCell(name) {
  const safe = name.replace(/^(?=\s*[=+\-@#])/, "'").replace(/;(?=[=+\-@])/g, ";'");
  return /[,;"|]|^\s|\s$/.test(name) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/**
 * The shortest decimal that reads back as the same float.
 * @param {number} weight
 */
export function weightText(weight) {
  const decimals = [6, 7, 8, 9].map((digits) => Number(weight.toPrecision(digits)));
  return String(decimals.find((decimal) => Math.fround(decimal) === weight));
}

/**
 * @param {Lamp} lamp
 * @param {Float32Array} weights
 * @param {string[]} words of the file's name
 */
function saveWeights({ sources, corrections }, weights, words) {
  const lines = ["source,weight", ...sources.map(({ name }, i) => `${csvCell(name)},${weightText(weights[i])}`)];
  if (corrections.some((option) => /^--(dimming|bits) /.test(option))) {
    lines.push(`# ${CURVE_NOTE}`);
    tell(`${CURVE_NOTE}.`);
  }
  download(new Blob([`${lines.join("\n")}\n`], { type: "text/csv" }), words, "csv");
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string} text
 * @param {number} widthPx
 */
function wrapped(context, text, widthPx) {
  /** @type {string[]} */
  const lines = [];
  for (const word of text.split(" ").filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && context.measureText(longer).width <= widthPx) {
      lines.pop();
      lines.push(longer);
    } else {
      lines.push(word);
    }
  }
  return lines;
}

/**
 * The picture under a title, with its legend and all that the page says about it.
 * @param {Picture} picture
 * @param {string} title
 * @param {string[]} remarks
 */
function drawSheet(picture, title, remarks) {
  const { marginPx, legendPx, linePx } = SHEET;
  const chart = picture.sharpCanvas();
  const { clientWidth: width, clientHeight: height } = chart;
  const sheet = document.createElement("canvas");
  const context = /** @type {CanvasRenderingContext2D} */ (sheet.getContext("2d"));
  const [titleFont, font] = ["600 14px system-ui, sans-serif", "12px system-ui, sans-serif"];
  const titleLines = wrapped(Object.assign(context, { font: titleFont }), title, width);
  const remarkLines = remarks.flatMap((remark) => wrapped(Object.assign(context, { font }), remark, width));
  const chartTop = (titleLines.length + 0.5) * linePx;
  const remarksTop = chartTop + height + legendPx;
  sheet.width = devicePixelRatio * (width + 2 * marginPx);
  sheet.height = devicePixelRatio * (remarksTop + remarkLines.length * linePx + 2 * marginPx);
  Object.assign(context, { fillStyle: "#161b25" }).fillRect(0, 0, sheet.width, sheet.height);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.translate(marginPx, marginPx);
  Object.assign(context, { font: titleFont, fillStyle: "#e9edf4", textBaseline: "top" });
  titleLines.forEach((line, i) => context.fillText(line, 0, i * linePx, width));
  context.font = font;
  remarkLines.forEach((line, i) => context.fillText(line, 0, remarksTop + i * linePx, width));
  context.drawImage(chart, 0, chartTop, width, height);
  context.translate(0, chartTop + height + 4);
  picture.drawLegend(context, width);
  return sheet;
}

/**
 * @param {Contents} contents
 * @param {Dimmer} dimmer
 * @param {Picture} picture
 */
export function addSaveButtons({ lamps, sources }, dimmer, picture) {
  // --weights takes the sources of one lamp, so each of a pair has its own table.
  for (const [side, lamp] of sources.length > lamps.length ? lamps.entries() : []) {
    const sideWords = lamps.length > 1 ? [SIDE_NAMES[side].toLowerCase()] : [];
    addButton("saves", ["Save", ...sideWords, "weights"].join(" "), () => {
      saveWeights(lamp, weightsOfSide(lamps, dimmer.shownWeights, side), [lamp.name, dimmer.shownName, ...sideWords]);
    });
  }
  addButton("saves", "Save picture", () => {
    const textOf = (/** @type {string} */ id) => part(id).textContent ?? "";
    const title = sources.length > lamps.length ? `${document.title}: ${dimmer.shownName}` : document.title;
    const remarks = [`${picture.meaning}.`, ...["status", "picture-note", "summary", "corrections"].map(textOf)];
    const checks = dimmer.shownChecks;
    remarks.push(...checks.flatMap(({ warnings }) => warnings), checks[0]?.disclaimer ?? "");
    drawSheet(picture, title, remarks).toBlob((png) => (
      png ? download(png, [title], "png") : tell("The browser could not make the picture.")));
  });
}
