// What was typed and not saved is not left behind without a question.
import { fields, isChanged, isField } from "./cells.js";
import { all, one } from "./dom.js";

const form = one("#figures");
const controls = all("input:not([type=hidden], #reason, #since), select", form).filter((each) => each.name && !isField(each));
const valueOf = (control) => (control.type === "checkbox" ? control.checked : control.value);
const atFirst = controls.map(valueOf);
let isLeaving = false;

const isUnsaved = () => "unsaved" in form.dataset || fields().some(isChanged) || controls.some((each, index) => valueOf(each) !== atFirst[index]);

function onEdit() {
  isLeaving = false;
  one("#discard").hidden = !isUnsaved();
}

// The page is drawn again in the other language, with all that was typed.
async function switchLanguage(event) {
  if (!isUnsaved()) return;
  event.preventDefault();
  const body = new URLSearchParams(new FormData(event.target, event.submitter));
  await fetch("/language", { method: "POST", body, redirect: "manual" });
  form.setAttribute("action", form.dataset.redraw);
  form.requestSubmit();
}

for (const kind of ["input", "figures"]) document.addEventListener(kind, onEdit);
form.addEventListener("submit", () => (isLeaving = true));
one("#discard").addEventListener("click", () => (isLeaving = true));
one("form[action='/language']").addEventListener("submit", switchLanguage);
addEventListener("beforeunload", (event) => isUnsaved() && !isLeaving && event.preventDefault());
