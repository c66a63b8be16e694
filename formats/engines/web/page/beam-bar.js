// A button for each mode and each edit, a line that says what is shown, and undo.
import { addButton, countText, element, part, showPressed } from "./elements.js";
import { verdictBadge, worstVerdict } from "./verdicts.js";

/** @import { Check, Contents, Variant } from "./contents.js" */
/** @import { Dimmer } from "./dimmer.js" */
/** @import { Workbench } from "./workbench.js" */

/** @param {Check} check */
function verdictText({ title, verdict, judged, warnings }) {
  const sides = judged.map((each) => `${each.heading.toLowerCase()}: ${each.verdict}`);
  const doubts = warnings.length > 0 ? `, with ${countText(warnings.length, "warning")}` : "";
  const aim = judged.some(({ movement }) => movement) ? ", after aiming" : "";
  return `${title}: ${verdict}${sides.length > 1 ? ` (${sides.join(", ")})` : ""}${aim}${doubts}.`;
}

/**
 * What is known of the shown beam: how it was changed, or how it was judged.
 * @param {Contents} contents
 * @param {Workbench} workbench
 * @param {Dimmer} dimmer
 */
function statusText({ checks }, { current, original }, { isAlone, shownName, shownChecks }) {
  const unchecked = checks.length > 0 ? "Not checked." : "";
  if (isAlone) {
    return `Showing ${shownName}, at 100 %. ${unchecked}`;
  }
  if (current !== original) {
    const changed = current.weights.filter((weight, source) => weight !== original.weights[source]);
    return `Edited: ${countText(changed.length, "source")} changed from ${original.name}. ${unchecked}`;
  }
  return shownChecks.map(verdictText).join(" ") || unchecked;
}

/**
 * @param {Workbench} workbench
 * @param {Dimmer} dimmer
 * @param {Variant} variant
 */
function addVariantButton(workbench, dimmer, variant) {
  const button = addButton("modes", variant.name, () => workbench.show(variant));
  const isShown = variant === workbench.current && !dimmer.isAlone;
  showPressed(button, isShown);
  button.classList.toggle("edit", Boolean(variant.original));
  if (variant.checks.length > 0) {
    // A mode's verdict must not stand over a picture of what the reader has made of that mode.
    const badge = button.appendChild(verdictBadge(worstVerdict(variant.checks)));
    badge.classList.toggle("withheld", variant === workbench.original && !isShown);
  }
  return button;
}

/**
 * @param {Workbench} workbench
 * @param {Dimmer} dimmer
 */
function showVariants(workbench, dimmer) {
  const row = part("modes");
  const hadFocus = row.contains(document.activeElement);
  const { variants, current } = workbench;
  row.replaceChildren();
  const buttons = variants.map((variant) => addVariantButton(workbench, dimmer, variant));
  const button = buttons[variants.indexOf(current)];
  row.scrollLeft = button.offsetLeft + button.offsetWidth - row.clientWidth;
  if (hadFocus) {
    button.focus({ preventScroll: true });
  }
}

/** @param {Workbench} workbench */
function showEditTools({ current, counterpart, canUndo, canRedo }) {
  const isUsable = { flip: Boolean(counterpart), undo: canUndo, redo: canRedo, reset: Boolean(current.original) };
  for (const [id, usable] of Object.entries(isUsable)) {
    element(id, HTMLButtonElement).disabled = !usable;
  }
  part("flip").textContent = counterpart?.original ? "Show edit" : "Show original";
}

/**
 * Ctrl+Z, and Ctrl+Y or Ctrl+Shift+Z. In a field of text they stay the browser's.
 * @param {Workbench} workbench
 * @param {KeyboardEvent} event
 */
function takeUndoKey(workbench, event) {
  const key = event.key.toLowerCase();
  const isInText = event.target instanceof HTMLInputElement && event.target.type === "text";
  if ((event.ctrlKey || event.metaKey) && !isInText && (key === "z" || key === "y")) {
    event.preventDefault();
    workbench[key === "y" || event.shiftKey ? "redo" : "undo"]();
  }
}

/**
 * @param {Contents} contents
 * @param {Workbench} workbench
 * @param {Dimmer} dimmer
 */
export function addBeamBar(contents, workbench, dimmer) {
  part("flip").addEventListener("click", () => workbench.show(workbench.counterpart ?? workbench.current));
  part("undo").addEventListener("click", () => workbench.undo());
  part("redo").addEventListener("click", () => workbench.redo());
  part("reset").addEventListener("click", () => workbench.reset());
  document.addEventListener("keydown", (event) => takeUndoKey(workbench, event));
  dimmer.addEventListener("weights", () => {
    showVariants(workbench, dimmer);
    showEditTools(workbench);
    part("status").textContent = part("status").title = statusText(contents, workbench, dimmer).trim();
  });
}
