// Conveniences only: every page is rendered on the server, and every form works without this.
const one = (selector, root = document) => root.querySelector(selector);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];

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

const sheet = one("#sheet");
const bringIntoView = (element) => element.scrollIntoView({ block: "center", inline: "center" });

// `box` is in points on the page, once that is turned upright.
function showPage({ page, turn = 0, box }) {
  const picture = one("img", sheet), marker = one("#marker");
  one("#page-number").value = page;
  marker.hidden = true;
  picture.onload = () => {
    if (!box) return;
    const [left, top, right, bottom] = box.map((edge) => 100 * edge * sheet.dataset.scale);
    const { naturalWidth: width, naturalHeight: height } = picture;
    Object.assign(marker.style, {
      left: `${left / width}%`, width: `${(right - left) / width}%`,
      top: `${top / height}%`, height: `${(bottom - top) / height}%`,
    });
    marker.hidden = false;
    bringIntoView(marker);
  };
  picture.src = `${sheet.dataset.address}/${page}.png?turn=${turn}`;
}

// A figure in a line that lost its cells has only the line to show.
function showText(place) {
  all(".paper .chosen").forEach((element) => element.classList.remove("chosen"));
  const spots = all("[data-spot]"), parts = place.split(", ");
  for (; parts.length; parts.pop()) {
    const wanted = parts.join(", ");
    const found = spots.find(({ dataset }) => `${dataset.spot},`.startsWith(`${wanted},`));
    if (found) {
      found.classList.add("chosen");
      return bringIntoView(found);
    }
  }
}

const figureAt = (place) => all("[data-location]").find(({ dataset }) => dataset.place === place);

function showPlace(place, element = figureAt(place)) {
  if (!sheet) return showText(place);
  const location = JSON.parse((element?.dataset.location ?? figureAt(place)?.dataset.location) || "{}");
  const page = location.page ?? place.match(/^page (\d+)/)?.[1];
  if (page) showPage({ ...location, page });
}

function moveInTable(event) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key], cell = event.target.closest(".tariffs td.figure");
  if (!step || !cell) return;
  const rows = all("tr:has(td.figure input)", cell.closest("table"));
  const next = rows[rows.indexOf(cell.parentElement) + step];
  if (next) (one("input", next.cells[cell.cellIndex] ?? next) ?? one("input", next)).select();
  event.preventDefault();
}

for (const kind of ["focusin", "click"]) {
  document.addEventListener(kind, ({ target }) => {
    const element = target.closest("[data-place]");
    if (element?.dataset.place) showPlace(element.dataset.place, element);
  });
}
document.addEventListener("keydown", moveInTable);
document.addEventListener("input", ({ target }) => target.classList.toggle("typed", target.value !== target.defaultValue));
for (const button of all("[data-turn-page]")) {
  button.addEventListener("click", () => {
    const page = Number(one("#page-number").value) + Number(button.dataset.turnPage);
    if (page >= 1 && page <= sheet.dataset.pages) showPage({ page });
  });
}
one("[data-zoom]")?.addEventListener("click", () => {
  sheet.classList.toggle("zoomed");
  bringIntoView(one("#marker"));
});
all("[data-drop]").forEach(acceptDrops);
watchProgress();

const asked = new URLSearchParams(location.search).get("place");
const first = one("[aria-invalid]") ?? (asked ? figureAt(asked) : one(".changes [data-place], input.held, input[data-place].missing"));
if (first) first.focus();
else if (one(".source")) showPlace(asked ?? one("[data-place]")?.dataset.place ?? "");
