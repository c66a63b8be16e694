// The page's elements, and numbers as text. A lamp's own text only ever becomes textContent.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 */
export function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) {
    throw new Error(`the page has no ${id}`);
  }
  return found;
}

/** @param {string} id */
export function part(id) {
  return element(id, HTMLElement);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} text
 */
export function withText(tag, text) {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

/**
 * @param {string} parentId
 * @param {string} text
 * @param {() => void} onClick
 */
export function addButton(parentId, text, onClick) {
  const button = withText("button", text);
  button.addEventListener("click", onClick);
  return part(parentId).appendChild(button);
}

/**
 * @param {string} id of a description list
 * @param {string[][]} rows a term and its description each
 */
export function fillList(id, rows) {
  const list = part(id);
  list.replaceChildren();
  for (const [term, description] of rows) {
    list.append(withText("dt", term), withText("dd", description));
  }
}

/**
 * Thousands are set apart by a narrow space, which means the same in every country.
 * @param {number} value
 * @param {number} [digits] the significant ones
 */
export function figure(value, digits = 4) {
  const rounded = Math.abs(value) < 1e-6 ? 0 : value;
  const text = rounded.toLocaleString("en-US", { maximumSignificantDigits: digits });
  return text.replaceAll(",", "\u202f").replace("-", "−");
}

/**
 * @param {number} value or NaN
 * @param {string} unit
 */
export function amountText(value, unit) {
  return Number.isNaN(value) ? "no data" : `${figure(value)} ${unit}`;
}

/**
 * @param {number} hDeg
 * @param {number} vDeg
 */
export function anglesText(hDeg, vDeg) {
  const [h, v] = [hDeg, vDeg].map((degrees) => figure(Number(degrees.toFixed(2)), 5));
  return `H ${h}°, V ${v}°`;
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

/**
 * @param {HTMLElement} button
 * @param {boolean} isPressed
 */
export function showPressed(button, isPressed) {
  button.setAttribute("aria-pressed", String(isPressed));
}

/**
 * @param {number} count
 * @param {string} noun whose plural takes an s
 */
export function countText(count, noun) {
  return `${figure(count, 9)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Tells the reader of something that did not go as they may think.
 * @param {string} text empty to take that back
 */
export function tell(text) {
  part("message").textContent = text;
  if (text) {
    part("message").scrollIntoView({ block: "nearest" });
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
