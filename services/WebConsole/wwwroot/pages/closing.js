import { post } from "../api.js";
import { go, link } from "../route.js";
import { html, nothing, card, hint, submit } from "../parts.js";
import { t, number } from "../words.js";
import { cash } from "./cash.js";
import { nameField } from "./ruling.js";

const dayBefore = date => new Date(Date.parse(date) - 86_400_000).toISOString().slice(0, 10);

function closingForm({ from, until, total, heldTickets }) {
  const close = async fields => {
    const closed = await post("periods", { from, until, subsidy: total.subsidy, loads: total.loads, fees: total.fees, name: fields.get("name") });
    go("settlement/", { from: closed.from, until: closed.until });
  };

  // A new box on each render, so that a tick never stands for other dates or totals.
  const box = Object.assign(document.createElement("input"), { type: "checkbox", required: true });
  const seen = [from, until, number(total.loads), cash(total.subsidy)];
  return html`
    <form class="card" @submit=${submit(close)}>
      <h2>${t("Close a period")}</h2>
      ${hint(t("Closing fixes these statements for good, and puts them in the audit trail. Whatever comes later goes into the next period."))}
      ${heldTickets ? hint(t("Tickets that are still held can be released later, and are then paid in the next period.")) : nothing}
      ${nameField()}
      <label class="check">${box}${t("I have checked the statements of {0} to {1}: {2} loads, and a subsidy of {3}", ...seen)}</label>
      <button class="primary">${t("Close the period")}</button>
      <output></output>
    </form>`;
}

/** Only the dates on screen can be closed. They must begin with the open period, and be over. */
export function closing(view, open) {
  const startsRight = open.number === 1 ? view.from <= open.from : view.from === open.from;
  if (startsRight && view.until < view.today && view.parties.length) {
    return closingForm(view);
  }

  const dates = { from: open.from, until: [view.until < open.from ? open.until : view.until, dayBefore(view.today)].sort()[0] };
  return card(
    t("Close a period"),
    dates.until < dates.from || (dates.from === view.from && dates.until === view.until)
      ? hint(t("No date with tickets is over yet."))
      : html`<a href=${link("settlement/", dates)}>${t("Show {0} to {1}, which can be closed", dates.from, dates.until)}</a>`,
  );
}
