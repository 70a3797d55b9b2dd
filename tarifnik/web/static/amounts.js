// The amounts that are marked in the source, and the rows and columns that they stand in.
import { all } from "./dom.js";

export const amounts = all(".paper .amount");

function groupedBy(key) {
  const groups = Map.groupBy(amounts, ({ dataset }) => key(dataset));
  return (amount) => groups.get(key(amount.dataset));
}
const rowKey = ({ table, page, row, at }) => [table, page, row || at].join();
const inTable = groupedBy(({ table }) => table), inRow = groupedBy(rowKey), inPlace = groupedBy(({ at }) => at);

const isInCell = (amount) => Boolean(amount.dataset.cell);
const turnOf = (amount) => inPlace(amount).indexOf(amount);
// A line's label may have numbers too, so its figures are counted from its end.
const turnFromEnd = (amount) => inPlace(amount).length - turnOf(amount);

// Left and right. Merged cells make a cell's number a poor guide to its column.
function edgesOf(amount) {
  const box = amount.closest(".box");
  if (box) return JSON.parse(box.dataset.box).filter((_, index) => index % 2 === 0);
  const { left, right } = (amount.closest("td") ?? amount).getBoundingClientRect();
  return [left, right];
}

export function rowOf(amount) {
  // Cells that each hold several figures, one under another, are several rows.
  const row = inRow(amount), isStacked = new Set(row.map(({ dataset }) => dataset.at)).size > 1;
  const isLevel = (each) => turnOf(each) === turnOf(amount) && inPlace(each).length === inPlace(amount).length;
  return isInCell(amount) && isStacked ? row.filter(isLevel) : row;
}

export function columnOf(amount) {
  const [left, right] = edgesOf(amount), middle = (left + right) / 2;
  return inTable(amount).filter((each) => {
    if (!isInCell(amount)) return !isInCell(each) && turnFromEnd(each) === turnFromEnd(amount);
    const [from, to] = edgesOf(each);
    return isInCell(each) && from <= middle && middle <= to;
  });
}

function followsInRow(last, next) {
  if (last.dataset.at !== next.dataset.at) return next.dataset.cell - last.dataset.cell === 1;
  return !/(^|[\s|│])[-–—xх×]([\s|│]|$)/.test(last.nextSibling?.data ?? "");
}

function followsInColumn(last, next) {
  const step = next.dataset.row - last.dataset.row;
  const isAlike = inPlace(last).length === inPlace(next).length;
  return last.dataset.page === next.dataset.page && step <= 1 && (isInCell(last) || isAlike);
}

// From this amount on, up to a gap: past a dash or an empty cell, each figure would land one cell off.
export function runFrom(amount, what) {
  if (what === "figure") return [amount];
  const [line, follows] = what === "row" ? [rowOf(amount), followsInRow] : [columnOf(amount), followsInColumn];
  const rest = line.slice(line.indexOf(amount));
  const gap = rest.findIndex((each, index) => index > 0 && !follows(rest[index - 1], each));
  return gap < 0 ? rest : rest.slice(0, gap);
}
