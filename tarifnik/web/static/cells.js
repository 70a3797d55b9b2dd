// The figures' fields as a grid: moving in it, filling it, and undoing a fill.
import { all, one } from "./dom.js";

const FIELD = ".tariffs td.figure input:not([type=hidden])";
const fills = [];

export const isField = (element) => element.matches(FIELD);
export const fields = (root = document) => all(FIELD, root);
// It holds the key of the source's amount that the field was filled from.
export const entryOf = (field) => one("[type=hidden]", field.parentElement);
const bare = (figure) => figure.replace(/\s/g, "").replace(".", ",");
export const isChanged = (field) => bare(field.value) !== bare(field.dataset.stored ?? "");
export const canUndo = () => fills.length > 0;

// The fields of its row, or of its column.
function lineOf(field, direction) {
  if (direction === "across") return fields(field.closest("tr"));
  const column = field.closest("td").cellIndex;
  const covers = (cell) => cell.cellIndex <= column && column < cell.cellIndex + cell.colSpan;
  return fields(field.closest("table")).filter((each) => covers(each.closest("td")));
}

export function lineFrom(field, direction) {
  const line = lineOf(field, direction);
  return line.slice(line.indexOf(field));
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

// Returns the first field that it restored.
export function undo() {
  const before = fills.pop();
  before.forEach(write);
  announce();
  return before[0].field;
}

function move(event) {
  const field = event.target, step = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 }[event.key];
  if (!step || !isField(field) || event.shiftKey || event.altKey) return;
  const isAcross = ["ArrowLeft", "ArrowRight"].includes(event.key);
  const isAtEdge = step < 0 ? field.selectionStart === 0 : field.selectionEnd === field.value.length;
  if (isAcross && !isAtEdge) return;
  const line = lineOf(field, isAcross ? "across" : "down"), next = line[line.indexOf(field) + step];
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select();
  // Focus alone leaves a cell under the action bar, or half out of a wide table.
  next.scrollIntoView({ block: "nearest", inline: "nearest" });
}

fields().forEach((field) => field.classList.toggle("typed", isChanged(field)));
document.addEventListener("keydown", move);
document.addEventListener("input", ({ target }) => {
  if (!isField(target)) return;
  write({ field: target, value: target.value });
  announce();
});
