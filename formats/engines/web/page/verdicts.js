// The tables of the shown beam's checks, as `lidpack check` gave them.
import { part, withText } from "./elements.js";

/** @import { Point } from "./boxes.js" */
/** @import { Check, JudgedBeam, Test, Verdict } from "./contents.js" */

/** @typedef {(check: Check, side: number, angles: Point) => void} PlaceFinder shows a test in the picture */

const VERDICT_COLUMN = 5; // COLUMN_VERDICT of check_words.h

/** @type {Verdict[]} */
const WORST_FIRST = ["fail", "not covered", "pass"];

/** @param {Check[]} checks */
export function worstVerdict(checks) {
  return WORST_FIRST.find((worst) => checks.some(({ verdict }) => verdict === worst)) ?? "not covered";
}

/** @param {Verdict} verdict */
export function verdictBadge(verdict) {
  const badge = withText("span", verdict);
  badge.className = "verdict";
  badge.dataset.verdict = verdict;
  return badge;
}

/**
 * @param {"h3" | "h4"} tag
 * @param {string} text
 * @param {Verdict} verdict
 */
function headingWithVerdict(tag, text, verdict) {
  const heading = withText(tag, text);
  heading.append(verdictBadge(verdict));
  return heading;
}

/**
 * @param {string[]} sentences
 * @param {string} className
 */
function paragraphs(sentences, className) {
  return sentences.filter(Boolean).map((sentence) => Object.assign(withText("p", sentence), { className }));
}

/**
 * So that a phone shows the verdict without scrolling.
 * @param {string[]} cells
 */
function verdictSecond(cells) {
  return [cells[0], cells[VERDICT_COLUMN], ...cells.slice(1).toSpliced(VERDICT_COLUMN - 1, 1)];
}

/**
 * @param {HTMLTableRowElement} row
 * @param {Test} test
 * @param {(angles: Point) => void} find
 */
function fillTestRow(row, { cells, verdict, readAt, note }, find) {
  // Thousands are set apart as all over the page, where a comma may be a decimal one.
  const texts = cells.map((text) => (/^[\d,.]+$/.test(text) ? text.replaceAll(",", "\u202f") : text));
  row.append(...verdictSecond(texts).map((text) => withText("td", text)));
  row.cells[1].replaceChildren(verdictBadge(verdict));
  row.cells[cells.length - 1].append(...paragraphs([note], "quiet"));
  if (readAt) {
    const button = withText("button", cells[0]);
    button.addEventListener("click", () => find(readAt));
    row.cells[0].replaceChildren(button);
  }
}

/**
 * @param {JudgedBeam} judged
 * @param {boolean} isHeaded
 * @param {(angles: Point) => void} find
 */
function judgedSection({ heading, verdict, columns, tests, notes, movement }, isHeaded, find) {
  const table = document.createElement("table");
  table.createTHead().insertRow().append(...verdictSecond(columns).map((text) => withText("th", text)));
  const body = table.createTBody();
  tests.forEach((test) => fillTestRow(body.insertRow(), test, find));
  const scroller = Object.assign(document.createElement("div"), { className: "scroller" });
  scroller.append(table);
  const section = document.createElement("section");
  section.append(...(isHeaded ? [headingWithVerdict("h4", heading, verdict)] : []), scroller);
  section.append(...paragraphs([...notes, movement], "quiet"));
  return section;
}

/**
 * @param {Check} check
 * @param {PlaceFinder} find
 */
function checkArticle(check, find) {
  const { title, beam, verdict, judged, warnings, notes } = check;
  const sides = Object.assign(document.createElement("div"), { className: "sides" });
  sides.append(...judged.map((each, side) => (
    judgedSection(each, each.heading !== "Lamp", (angles) => find(check, side, angles)))));
  const article = document.createElement("article");
  article.append(
    headingWithVerdict("h3", `${title}, ${beam}`, verdict),
    ...paragraphs(warnings.map((warning) => `Warning: ${warning}`), "warning"),
    sides,
    ...paragraphs([notes.join(" "), check.disclaimer], "quiet"),
  );
  return article;
}

/**
 * @param {Check[]} checks of the shown beam
 * @param {PlaceFinder} find
 */
export function showVerdicts(checks, find) {
  part("verdicts").replaceChildren(...checks.map((check) => checkArticle(check, find)));
  part("unchecked").hidden = checks.length > 0;
}
