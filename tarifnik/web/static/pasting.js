// A block that was copied from a spreadsheet fills the cells, from the chosen one on.
import { isField, lineFrom, paste } from "./cells.js";
import { one } from "./dom.js";

const report = one("#pasted");

// All of it or nothing: a block that is cut to fit was most likely begun in the wrong cell.
function onPaste(event) {
  if (!event.target.matches?.("input") || !isField(event.target)) return;
  const block = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "").split(/\r?\n/).map((line) => line.split("\t"));
  if (block.flat().length === 1) return;
  event.preventDefault();
  const starts = lineFrom(event.target, "down"), rows = block.map((_, n) => (starts[n] ? lineFrom(starts[n], "across") : []));
  const changes = block.flatMap((texts, n) => texts.map((text, column) => ({ field: rows[n][column], value: text.trim() }))).filter(({ value }) => value);
  const fits = changes.every(({ field }) => field);
  report.classList.toggle("refused", !fits);
  report.value = fits ? `${report.dataset.some} ${changes.length}` : `${report.dataset.over} ${block.length} × ${block[0].length}`;
  if (fits && changes.length) paste(changes);
}

document.addEventListener("paste", onPaste);
