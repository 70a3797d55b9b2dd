// The review page: the source follows the table, and the table is filled from the source.
import { all, one } from "./dom.js";
import { isField, unfold } from "./cells.js";
import "./pasting.js";
import "./unsaved.js";
import { firstOwed, startPointing } from "./pointing.js";
import { figureAt, showAmount, showPlace } from "./source.js";

// A heading of the entry form repeats the days or the company that were typed for it.
function echo(heading) {
  const inputs = heading.dataset.echo.split(" ").map((id) => document.getElementById(id));
  const shown = ({ type, value }) => (type === "date" ? value.split("-").reverse().join(".") : value);
  const unnamed = heading.textContent;
  const update = () => {
    heading.textContent = inputs.every(({ value }) => value) ? inputs.map(shown).join(" – ") : unnamed;
  };
  inputs.forEach((input) => input.addEventListener("input", update));
  update();
}

for (const kind of ["focusin", "click"]) {
  document.addEventListener(kind, ({ target }) => {
    const element = target.closest("[data-place]");
    const isPointed = element?.matches("input") && element.nextElementSibling.value;
    if (element?.dataset.place && !isPointed) showPlace(element.dataset.place, element);
  });
}
all("[data-echo]").forEach(echo);
if (one("#redraw")) {
  one("#redraw").hidden = true;
  one("[data-redraws]").addEventListener("change", () => one("#redraw").click());
}
if (one(".pointing")) startPointing();
else one(".paper").addEventListener("click", ({ target }) => target.matches(".amount") && figureAt(target.dataset.at)?.focus());

// The action bar grows with what it has to say, and no cell may be scrolled to under it.
new ResizeObserver(([{ target }]) => (one(".work").style.scrollPaddingBottom = `${target.offsetHeight + 8}px`)).observe(one(".save"));

const asked = new URLSearchParams(location.search).get("place");
const toEnter = all(".entry input.missing").find((field) => !field.value);
const toLookAt = asked ? figureAt(asked) : toEnter ?? one(".changes [data-place], input.held, input[data-place].missing");
const first = one("#preview [data-first]") ?? one("#preview") ?? one("[aria-invalid]") ?? toLookAt;
if (first && isField(first)) unfold(first);
first?.focus();
const edited = one("#preview [data-place]")?.dataset.place;
if (edited) showPlace(edited);
else if (!first?.dataset.place) {
  if (!asked && firstOwed()) showAmount(firstOwed(), "center");
  else showPlace(asked ?? one("[data-place]")?.dataset.place ?? "");
}
