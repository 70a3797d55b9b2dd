// The bill's form works without this. It takes files dropped anywhere, and sends them at once.
import { all, one } from "./dom.js";

const form = one("#bill");
const add = one("[name=add]");
const zone = one(".drop");

form.addEventListener("submit", (event) => {
  const files = all("[type=file]").flatMap((chooser) => [...chooser.files]);
  const isTooLarge = files.reduce((sum, file) => sum + file.size, 0) > Number(form.dataset.most);
  one("#too-large").hidden = !isTooLarge;
  one("#sending").hidden = isTooLarge;
  if (isTooLarge) event.preventDefault();
});
window.addEventListener("pageshow", () => (one("#sending").hidden = true));
form.addEventListener("change", ({ target }) => target.files?.length && form.requestSubmit(add));

document.addEventListener("dragover", (event) => {
  event.preventDefault();
  zone.classList.add("over");
});
document.addEventListener("dragleave", () => zone.classList.remove("over"));
document.addEventListener("drop", (event) => {
  event.preventDefault();
  zone.classList.remove("over");
  if (!event.dataTransfer.files.length) return;
  one(event.target.closest("#role-plan") ? "#plan" : "#files").files = event.dataTransfer.files;
  form.requestSubmit(add);
});

one("#covered")?.addEventListener("click", ({ target }) => (one("#month").value = target.textContent));
// The drop zone sends its files by itself.
add.hidden = true;
