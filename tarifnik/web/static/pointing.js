// Entering a figure by pointing at it: a field is the target, and the source's amounts fill it.
import { amounts, columnOf, runFrom } from "./amounts.js";
import { canUndo, entryOf, fields, fill, isField, lineFrom, nextEmpty, undo } from "./cells.js";
import { all, one } from "./dom.js";
import { figureAt, showAmount } from "./source.js";

const direction = one("#direction"), report = one("#taken"), paper = one(".paper");
const isUsed = (amount) => amount.matches(".used");
export const firstOwed = () => one(".paper .amount:is(.unread, .held):not(.used)");
let target, cursor;

function aimAt(field) {
  target?.classList.remove("target");
  target = field;
  target?.classList.add("target");
  target?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function extentOf(event) {
  if (event.shiftKey) return "row";
  return event.ctrlKey || event.metaKey ? "column" : one("#take").value;
}

// A source often names two units, such as per kWh for one rate and per MWh for another. A figure is
// plausible in only one of them. The choice is made at a term's first figure, so a person's stands.
function chooseUnit(field, figure) {
  const select = field.dataset.unit && document.getElementById(field.dataset.unit);
  const isBegun = fields().some((each) => each.value && each.dataset.unit === field.dataset.unit);
  if (!select || isBegun || select.dataset.chosen) return;
  const number = Number(figure.replace(",", "."));
  const fitting = all("[data-bounds]", select).filter((option) => {
    const [least, most] = option.dataset.bounds.split(" ").map(Number);
    return least <= number && number <= most;
  });
  if (fitting.length === 1) fitting[0].selected = true;
}

// Digits that are no figure, such as «2,6S076», are copied for a person to mend.
function changeOf(field, amount) {
  const { figure, key } = amount.dataset;
  if (!figure) return { field, value: amount.title, doubted: true };
  chooseUnit(field, figure);
  return { field, value: figure, key, doubted: amount.matches(".doubted") };
}

function take(amount, extent) {
  if (!target) return void (report.value = report.dataset.none);
  const run = runFrom(amount, extent), cells = lineFrom(target, direction.value).slice(0, run.length);
  fill(cells.map((field, index) => changeOf(field, run[index])));
  const over = run.length - cells.length;
  report.value = `${report.dataset.some} ${cells.length}${over ? `. ${report.dataset.over} ${over}` : ""}`;
  cursor = run[cells.length - 1];
  aimAt(cells.find((field) => !entryOf(field).value) ?? nextEmpty(cells.at(-1), direction.value));
}

function moveCursor(amount) {
  if (amount) showAmount((cursor = amount)).then(() => amount.focus());
}

const nextOwed = () => amounts.slice(Math.max(amounts.indexOf(cursor), 0)).find((each) => each.matches(".unread, .held") && !isUsed(each));

function undoLast() {
  aimAt(undo());
  report.value = "";
  if (!document.activeElement.matches(".amount")) target.focus();
}

function onSourceKey(event) {
  const amount = event.target, step = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 }[event.key];
  if (step) {
    const line = ["ArrowUp", "ArrowDown"].includes(event.key) ? columnOf(amount) : amounts;
    moveCursor(line[line.indexOf(amount) + step]);
  } else if (["Enter", " "].includes(event.key)) {
    take(amount, extentOf(event));
    moveCursor(nextOwed() ?? firstOwed());
  } else if (["F2", "Escape"].includes(event.key)) (target ?? one("#reason")).focus();
  else return;
  event.preventDefault();
}

function onKey(event) {
  const isInSource = event.target.matches(".amount");
  // In a field that was typed in, the keys undo the typing.
  const isTyping = event.target.matches("input") && !(isField(event.target) && (!event.target.value || entryOf(event.target).value));
  if (event.code === "KeyZ" && (event.ctrlKey || event.metaKey) && canUndo() && !isTyping) undoLast();
  else if (event.key === "F4" && !event.altKey) direction.selectedIndex = 1 - direction.selectedIndex;
  else if (isInSource) return onSourceKey(event);
  else if (event.key === "F2") moveCursor(amountOf(target) ?? nextOwed() ?? firstOwed() ?? amounts[0]);
  else return;
  event.preventDefault();
}

const amountOf = (field) => field && amounts.find(({ dataset }) => dataset.key === entryOf(field).value);

function offer(run) {
  all(".offered").forEach((each) => each.classList.remove("offered"));
  run.forEach((each) => each.classList.add("offered"));
}

const amountsOfFault = ({ dataset }) => amounts.filter((each) => each.dataset.error === dataset.fault);

function showUsed() {
  const used = new Set(fields().map((field) => entryOf(field).value));
  amounts.forEach((each) => each.classList.toggle("used", used.has(each.dataset.key)));
  for (const fault of all("[data-fault]")) {
    const own = amountsOfFault(fault), isAnswered = own.length > 0 && own.every(isUsed);
    fault.classList.toggle("answered", isAnswered);
    if (isAnswered) all("input", fault).forEach((box) => (box.checked = false));
  }
  one("#undo").disabled = !canUndo();
}

// A row of which some figures were taken is not dismissed: the others may have been overlooked.
function dismissRest(card) {
  for (const fault of all("[data-fault]", card)) {
    const own = amountsOfFault(fault);
    if (own.length && !own.some(isUsed)) all("input", fault).forEach((box) => (box.checked = true));
  }
}

function onClick(event) {
  const amount = event.target.closest(".amount");
  if (!amount) return;
  // A stray click on a figure that was read must not overwrite another: it goes to its own field.
  const own = amount.matches(".read") && !(target && !target.value) && figureAt(amount.dataset.at);
  if (own) return own.focus();
  take(amount, extentOf(event));
  (target ?? one("#reason")).focus();
}

export function startPointing() {
  one(".pointing").hidden = false;
  for (const button of all("[data-dismiss-rest]")) {
    button.hidden = false;
    button.addEventListener("click", () => dismissRest(button.closest(".card")));
  }
  document.addEventListener("focusin", ({ target: field }) => {
    if (!isField(field)) return;
    aimAt(field);
    const amount = amountOf(field);
    offer(amount ? [amount] : []);
    if (amount) showAmount(amount);
  });
  document.addEventListener("change", ({ target: select }) => select.matches("[id^=unit-]") && (select.dataset.chosen = "yes"));
  document.addEventListener("keydown", onKey);
  document.addEventListener("figures", showUsed);
  // Shift and a click would select text.
  paper.addEventListener("mousedown", (event) => event.target.closest(".amount") && event.preventDefault());
  paper.addEventListener("mouseover", (event) => offer(event.target.matches(".amount") ? runFrom(event.target, extentOf(event)) : []));
  paper.addEventListener("click", onClick);
  one("#undo").addEventListener("click", undoLast);
  showUsed();
}
