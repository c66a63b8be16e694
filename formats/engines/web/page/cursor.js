// The picture's cursor, the fields that place it, and the readout there.
import { amountText, element, fillList, part, showPressed } from "./elements.js";

/** @import { Point } from "./boxes.js" */
/** @import { View } from "./views.js" */

/**
 * Takes "-3.43", "3,43" with a decimal comma, and "3.43L" as the regulations write it. All else is NaN.
 * @param {string} text
 * @param {string} letters for minus and plus, such as "LR"
 */
function parseCoordinate(text, letters) {
  const found = /^([-−+]?)\s*(\d+[.,]?\d*|[.,]\d+)\s*(?:°|M)?\s*([A-Z]?)$/.exec(text.trim().toUpperCase());
  if (!found) {
    return NaN;
  }
  const [, sign, digits, letter] = found;
  if (letter && (sign || !letters.includes(letter))) {
    return NaN;
  }
  const isNegative = letter ? letter === letters[0] : sign === "-" || sign === "−";
  return (isNegative ? -1 : 1) * Number(digits.replace(",", "."));
}

/** Sends "move" when it moves, and "typed" once a field is left. While it is held, the mouse does not move it. */
export class Cursor extends EventTarget {
  #view;
  #fields = { x: element("x", HTMLInputElement), y: element("y", HTMLInputElement) };
  /** NaN while a field holds no number. */
  at;
  isHeld = false;

  /** @param {View} view */
  constructor(view) {
    super();
    this.#view = view;
    this.at = view.start;
    for (const field of Object.values(this.#fields)) {
      field.addEventListener("input", () => this.#takeTyped());
      field.addEventListener("change", () => this.dispatchEvent(new Event("typed")));
    }
    part("hold").addEventListener("click", () => this.moveTo(this.atOrStart, !this.isHeld));
    this.moveTo(view.start, false);
  }

  get isPlaced() {
    return Number.isFinite(this.at.x + this.at.y);
  }

  get atOrStart() {
    return this.isPlaced ? this.at : this.#view.start;
  }

  /** The reading and its place, as they stand in the picture's corner. */
  get caption() {
    return this.isPlaced ? `${part("reading").textContent} at ${this.#view.placeText(this.at)}` : "";
  }

  /**
   * It stays where it is if the view measures the same things as the last.
   * @param {View} view
   */
  show(view) {
    const isElsewhere = view.axes.xName !== this.#view.axes.xName;
    this.#view = view;
    part("x-name").textContent = view.axes.xName;
    part("y-name").textContent = view.axes.yName;
    if (isElsewhere) {
      this.moveTo(view.start, false);
    }
  }

  /**
   * @param {Point} at
   * @param {boolean} isHeld
   */
  moveTo(at, isHeld) {
    this.#fields.x.value = String(at.x);
    this.#fields.y.value = String(at.y);
    this.#place(at, isHeld);
  }

  #takeTyped() {
    const { letters } = this.#view;
    const { x, y } = this.#fields;
    this.#place({ x: parseCoordinate(x.value, letters.x), y: parseCoordinate(y.value, letters.y) }, true);
  }

  /**
   * @param {Point} at
   * @param {boolean} isHeld
   */
  #place(at, isHeld) {
    this.at = at;
    this.isHeld = isHeld;
    this.#fields.x.setAttribute("aria-invalid", String(Number.isNaN(at.x)));
    this.#fields.y.setAttribute("aria-invalid", String(Number.isNaN(at.y)));
    showPressed(part("hold"), isHeld);
    part("hold").textContent = isHeld ? "Held" : "Hold";
    this.readOut();
    this.dispatchEvent(new Event("move"));
  }

  /** Call it once the beam or the view has changed. */
  readOut() {
    const view = this.#view;
    if (!this.isPlaced) {
      const [minus] = Number.isNaN(this.at.x) ? view.letters.x : view.letters.y;
      part("reading").textContent = "–";
      part("reading-meaning").textContent = `Type a number, such as 3,43 or -3.43${minus ? ` or 3.43${minus}` : ""}.`;
      fillList("parts", []);
      return;
    }
    const { value, isPartial } = view.readingAt(this.at.x, this.at.y);
    const isLeast = isPartial && !Number.isNaN(value);
    part("reading").textContent = `${isLeast ? "≥ " : ""}${amountText(value, view.unit)}`;
    part("reading-meaning").textContent = isLeast ? "One lamp was not measured in this direction" : view.meaning;
    fillList("parts", view.partsAt(this.at));
  }
}
