// The source beside the table: turning its pages, and showing a place in it.
import { all, one } from "./dom.js";

const sheet = one("#sheet"), boxes = all(".box");
let shown = { page: 1 };
const bringIntoView = (element) => element.scrollIntoView({ block: "center", inline: "center" });

// `box` is in points on the page, once that is turned upright.
function layOver(picture, element, box) {
  const [left, top, right, bottom] = box.map((edge) => 100 * edge * sheet.dataset.scale);
  const { naturalWidth: width, naturalHeight: height } = picture;
  Object.assign(element.style, {
    left: `${left / width}%`, width: `${(right - left) / width}%`,
    top: `${top / height}%`, height: `${(bottom - top) / height}%`,
  });
  element.hidden = false;
}

// Resolves once the page is drawn with its amounts, or at once if another has been asked for.
async function showPage({ page, turn, box }) {
  shown = { page, turn, box };
  const picture = one("img", sheet), marker = one("#marker");
  const own = boxes.filter(({ dataset }) => Number(dataset.page) === Number(page));
  const degrees = Number(turn ?? own[0]?.dataset.turn ?? 0);
  const address = `${sheet.dataset.address}/${page}.png?turn=${degrees}`;
  one("#page-number").value = page;
  marker.hidden = true;
  if (picture.getAttribute("src") !== address) {
    boxes.forEach((each) => (each.hidden = true));
    picture.src = address;
  }
  const isDrawn = await picture.decode().then(() => true, () => false);
  if (!isDrawn || picture.getAttribute("src") !== address) return;
  for (const each of own.filter(({ dataset }) => Number(dataset.turn) === degrees)) {
    layOver(picture, each, JSON.parse(each.dataset.box));
  }
  if (!box) return;
  layOver(picture, marker, box);
  bringIntoView(marker);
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

export const figureAt = (place) => all("[data-location]").find(({ dataset }) => dataset.place === place);

export function showPlace(place, element = figureAt(place)) {
  if (!sheet) return showText(place);
  const location = JSON.parse((element?.dataset.location ?? figureAt(place)?.dataset.location) || "{}");
  const page = location.page ?? place.match(/^page (\d+)/)?.[1] ?? one("#page-number").value;
  return showPage({ ...location, page });
}

export async function showAmount(amount, block = "nearest") {
  const box = amount.closest(".box");
  if (box?.hidden) await showPage({ page: box.dataset.page, turn: box.dataset.turn });
  amount.scrollIntoView({ block, inline: "nearest" });
}

async function fetchMarks(notice) {
  notice.hidden = false;
  const reply = await fetch(notice.dataset.fetch).catch(() => undefined);
  if (!reply?.ok) return notice.remove();
  const marked = new DOMParser().parseFromString(await reply.text(), "text/html");
  notice.replaceWith(...all(".ledger", marked));
  boxes.push(...all(".box", marked));
  sheet.append(...boxes);
  one(".paper").append(...all(".elsewhere", marked));
  showPage(shown);
}

all("[data-fetch]").forEach(fetchMarks);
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
