// The figures' fields as a grid: moving in it, filling it, and undoing a fill.
import { all, one } from "./dom.js";

const FIELD = ".tariffs td.figure input:not([type=hidden])";
const fills = [];
// The last fill, if it was a paste and nothing has been typed since.
let pasted;

export const isField = (element) => element.matches(FIELD);
export const fields = (root = document) => all(FIELD, root);
// It holds the key of the source's amount that the field was filled from.
export const entryOf = (field) => one("[type=hidden]", field.parentElement);
const bare = (figure) => figure.replace(/\s/g, "").replace(".", ",");
export const isChanged = (field) => bare(field.value) !== bare(field.dataset.stored ?? "");
export const canUndo = () => fills.length > 0;

const isShown = (field) => field.checkVisibility();
const fieldIn = (cell) => cell && one("input:not([type=hidden])", cell);

// Its row or its column, with nothing in the place of a cell that has no field.
function lineOf(field, direction) {
  if (direction === "across") return all("td.figure", field.closest("tr")).map(fieldIn);
  const column = field.closest("td").cellIndex;
  return all("tr:has(td.figure)", field.closest("table")).map((row) => fieldIn(row.cells[column]));
}

// Up to a gap or a folded row: past it, each figure would land one cell off.
export function lineFrom(field, direction) {
  const line = lineOf(field, direction), rest = line.slice(line.indexOf(field));
  const gap = rest.findIndex((each) => !each || !isShown(each));
  return gap < 0 ? rest : rest.slice(0, gap);
}

export function unfold(field) {
  if (field && !isShown(field)) one(".unfold", field.closest(".figures")).checked = true;
}

// The next one with nothing in it, going on to the next row or column.
export function nextEmpty(field, direction) {
  const order = direction === "across" ? fields() : all(".tariffs").flatMap((table) =>
    fields(table).sort((a, b) => a.closest("td").cellIndex - b.closest("td").cellIndex));
  return order.slice(order.indexOf(field) + 1).find((each) => !each.value);
}

function write({ field, value, key = "", doubted = false }) {
  field.value = value;
  entryOf(field).value = key;
  field.classList.toggle("typed", isChanged(field));
  field.classList.toggle("doubted", doubted);
}

const announce = () => document.dispatchEvent(new Event("figures"));

// Each change has a `field` and its `value`; and the `key` of an amount, if it was pointed at.
export function fill(changes) {
  fills.push(changes.map(({ field }) => ({ field, value: field.value, key: entryOf(field).value })));
  changes.forEach(write);
  announce();
}

export function paste(changes) {
  fill(changes);
  pasted = fills.at(-1);
}

// Returns the first field that it restored.
export function undo() {
  const before = fills.pop();
  before.forEach(write);
  announce();
  return before[0].field;
}

// The browser's own undo knows nothing of a paste into several cells.
function undoPaste(event) {
  const isUndo = event.code === "KeyZ" && (event.ctrlKey || event.metaKey);
  if (!isUndo || !isField(event.target) || !canUndo() || fills.at(-1) !== pasted) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  undo();
}

function inNextTable(field, step) {
  const others = fields().filter((each) => each === field || (isShown(each) && each.closest("table") !== field.closest("table")));
  return others[others.indexOf(field) + step];
}

function move(event) {
  const field = event.target, step = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 }[event.key];
  if (!step || !isField(field) || event.shiftKey || event.altKey) return;
  const isAcross = ["ArrowLeft", "ArrowRight"].includes(event.key);
  const isAtEdge = step < 0 ? field.selectionStart === 0 : field.selectionEnd === field.value.length;
  if (isAcross && !isAtEdge) return;
  const line = lineOf(field, isAcross ? "across" : "down").filter((each) => each && isShown(each));
  const next = line[line.indexOf(field) + step] ?? (isAcross ? undefined : inNextTable(field, step));
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select();
  // Focus alone leaves a cell under the action bar, or half out of a wide table.
  next.scrollIntoView({ block: "nearest", inline: "nearest" });
}

fields().forEach((field) => field.classList.toggle("typed", isChanged(field)));
document.addEventListener("keydown", move);
document.addEventListener("keydown", undoPaste);
document.addEventListener("input", ({ target }) => {
  if (!isField(target)) return;
  pasted = undefined;
  write({ field: target, value: target.value });
  announce();
});
