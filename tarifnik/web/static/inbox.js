// Sending files and watching them being read. Without this the form still works, but a page that
// is left for a server that has stopped cannot say what became of the files.
import { all, one } from "./dom.js";

// In milliseconds.
const BETWEEN_LOOKS = 500;
const LONGEST_ANSWER = 20_000;
const LONGEST_UPLOAD = 120_000;

const form = one("[data-drop]");
const chooser = one("#files");
let isSending = false;

const parsed = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");

async function fetchPage(address) {
  const response = await fetch(address, { signal: AbortSignal.timeout(LONGEST_ANSWER) });
  return parsed(response);
}

async function watchProgress() {
  const page = await fetchPage("/progress").catch(() => null);
  const progress = page && one("#progress", page);
  if (!progress) {
    one("#stopped").hidden = false;
    all("#progress progress").forEach((bar) => bar.remove());
  } else if (progress.hasAttribute("data-busy")) {
    one("#progress").replaceChildren(...progress.childNodes);
  } else if (!isSending && one("#unsent").hidden) {
    return location.assign("/");
  }
  setTimeout(watchProgress, BETWEEN_LOOKS);
}

function showOnly(state) {
  for (const id of ["sending", "refusal", "unsent"]) one(`#${id}`).hidden = id !== state;
}

function refuse(text) {
  one("#refusal").textContent = text;
  showOnly("refusal");
}

// A workbench that was started again on the same database has a new token.
async function renewToken() {
  const page = await fetchPage("/");
  if (one(".top .file", page)?.textContent !== one(".top .file").textContent) return;
  form.elements.token.value = one("[name=token]", page).value;
}

async function send(event) {
  const files = [...chooser.files];
  if (!files.length) return;
  event.preventDefault();
  if (isSending) return;
  const size = files.reduce((sum, file) => sum + file.size, 0);
  if (size > Number(form.dataset.most)) return refuse(one("#refusal").dataset.tooLarge);
  const isRetry = !one("#unsent").hidden;
  isSending = true;
  showOnly("sending");
  all("#progress:not([data-busy]) .job").forEach((earlier) => earlier.remove());
  try {
    if (isRetry) await renewToken();
    const signal = AbortSignal.timeout(LONGEST_UPLOAD);
    const response = await fetch(form.action, { method: "POST", body: new FormData(form), redirect: "manual", signal });
    if (response.type === "opaqueredirect") return location.assign("/");
    const page = await parsed(response);
    refuse((one("#error-files", page) ?? one("[role=alert]", page)).textContent);
  } catch {
    const item = (file) => Object.assign(document.createElement("li"), { textContent: file.name });
    one("#unsent ul").replaceChildren(...files.map(item));
    showOnly("unsent");
  }
  isSending = false;
}

form.addEventListener("submit", send);
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  if (!event.dataTransfer.files.length) return;
  chooser.files = event.dataTransfer.files;
  form.requestSubmit();
});
if (one("#progress[data-busy]")) setTimeout(watchProgress, BETWEEN_LOOKS);
