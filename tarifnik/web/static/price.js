// The price card works without this. It keeps the lists current, and hides a price that is not.
import { all, one } from "./dom.js";

const form = one("#price");
// A change in one of these changes what the lists after it may offer.
const LEADING = ["region", "month", "supplier"];
let latest = 0;

async function refreshLists(changed) {
  const asked = new URLSearchParams(new FormData(form));
  // The card lists whatever it is asked for, so a choice that may have lapsed is not sent.
  for (const name of ["supplier", "contract", "group"]) if (name !== changed) asked.delete(name);
  const turn = ++latest;
  const reply = await fetch(`${form.action}?${asked}`);
  const page = new DOMParser().parseFromString(await reply.text(), "text/html");
  if (turn !== latest || !reply.ok) return;
  one("#month").value ||= one("#month", page).value;
  for (const list of all("[data-offer]")) renew(list, one(`#${list.id}`, page));
}

// A list with the same choices is left alone: the person may have it open by now.
function renew(list, fresh) {
  const choices = (root) => all("option", root).map((option) => option.value);
  if (choices(list).join("\n") === choices(fresh).join("\n")) return;
  const [old, select] = [one("select", list), one("select", fresh)];
  const hadFocus = old === document.activeElement;
  if (old?.value && choices(fresh).includes(old.value)) select.value = old.value;
  list.replaceChildren(...fresh.childNodes);
  if (hadFocus) select?.focus();
}

form?.addEventListener("input", () => form.classList.add("changed"));
form?.addEventListener("change", ({ target }) => {
  if (LEADING.includes(target.name)) refreshLists(target.name);
});
