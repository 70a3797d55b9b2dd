// Conveniences only: every page is rendered on the server, and every form works without this.
import { all, one } from "./dom.js";

function watchProgress() {
  if (!one("#progress[data-busy]")) return;
  setTimeout(async () => {
    const page = new DOMParser().parseFromString(await (await fetch("/progress")).text(), "text/html");
    if (!one("#progress[data-busy]", page)) return location.assign("/");
    one("#progress").replaceChildren(...one("#progress", page).childNodes);
    watchProgress();
  }, 500);
}

function acceptDrops(form) {
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    one("[type=file]", form).files = event.dataTransfer.files;
    if (event.dataTransfer.files.length) form.submit();
  });
}

all("[data-drop]").forEach(acceptDrops);
watchProgress();
