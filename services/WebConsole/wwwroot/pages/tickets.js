import { get, post, hasRole, session } from "../api.js";
import { refresh } from "../route.js";
import { html, nothing, badge, filter, hint, message, notice, only, pager, search, submit, table } from "../parts.js";
import { t, clock, inCurrency, material, money, moneyTitle, number, word } from "../words.js";
import { nameField } from "./ruling.js";

const why = ticket => html`
  ${ticket.reason ? html`<b>${word(ticket.reason)}</b><br>${message(ticket.detail)}` : nothing}
  ${ticket.ruling ? html`<p>${ticket.ruling.by} <q class="lines">${ticket.ruling.reason}</q></p>` : nothing}
  ${ticket.remarks.map(remark => hint(message(remark)))}`;

// A new box on each render. Otherwise lit-html would reuse a row for another ticket, and leave it ticked.
const box = ({ reference, ticket }) =>
  Object.assign(document.createElement("input"), { type: "checkbox", name: "ticket", value: reference, ariaLabel: ticket });

const ticketTable = (items, mayRule) =>
  table(
    [
      ...only(mayRule, [t("Choose"), box]),
      [t("Ticket"), ticket => html`${ticket.ticket}<br><span class="hint">${ticket.reference}</span>`],
      [t("Time"), ticket => `${ticket.time.slice(0, 10)} ${clock(ticket.time)}`, "whole"],
      [t("Truck"), ticket => html`${ticket.truck}<br><span class="hint">${ticket.carrier ?? ticket.fleet}</span>`, "whole"],
      [t("Load"), ticket => html`${ticket.from ?? "?"} → ${ticket.site}<br><span class="hint">${material(ticket.material)}</span>`, "whole"],
      [t("Tonnes"), ticket => number(ticket.tonnes, 3), "number"],
      [moneyTitle(t("If paid")), ticket => money(ticket.worth), "number"],
      [t("Status"), ticket => badge(ticket.status)],
      [t("Reason"), why],
    ],
    items,
    { stacked: true },
  );

async function rule(fields, form) {
  const [references, release] = [fields.getAll("ticket"), fields.get("answer") === "release"];
  if (!references.length) {
    return notice(t("Tick at least one ticket."), "bad");
  }

  const request = { references, release, reason: fields.get("reason"), name: fields.get("name"), fleet: fields.get("fleet") || null };
  const change = inCurrency(money((await post("tickets/rulings", request)).subsidyChange));
  form.elements.reason.value = "";
  refresh();
  return notice(
    release
      ? t("Released: {0}. The subsidy changes by {1}.", references.length, change)
      : t("Rejected: {0}. The subsidy changes by {1}.", references.length, change),
    "good",
  );
}

/** Every field is a textarea, since pressing Enter in an <input> would submit the form as Release. */
const rulingFields = (items, status) => html`
  <h2>${t("Rule on the tickets that are ticked")}</h2>
  ${nameField()}
  <label>${t("Your reason, for the audit trail")}<textarea name="reason" rows="2" maxlength="2000" required></textarea></label>
  ${
    items.some(ticket => !ticket.fleet)
      ? html`<label>${t("Fleet, for a truck that is in none")}<textarea name="fleet" rows="1"></textarea></label>`
      : nothing
  }
  <p class="row">
    ${status === "paid" ? nothing : html`<button class="primary" name="answer" value="release">${t("Release")}</button>`}
    ${status === "rejected" ? nothing : html`<button name="answer" value="reject">${t("Reject")}</button>`}
  </p>`;

export default async function ({ dates, query }) {
  const status = query.status ?? "held";
  const page = await get("tickets", { ...dates, status: status === "all" ? null : status, search: query.search, offset: query.offset });
  const statuses = [...["held", "paid", "rejected"].map(each => [each, word(each)]), ["all", t("All")]];
  const mayRule = hasRole("approver") && !session.carrier;
  return html`
    <div class="row">${filter(t("Status"), "status", statuses, status)}${search(t("Ticket, truck or site"))}</div>
    ${status === "held" && !(dates.from || dates.until) ? hint(t("Held tickets of every period. They earn nothing until released.")) : nothing}
    <form class="card" @submit=${submit(rule)}>
      ${page.total ? ticketTable(page.items, mayRule) : hint(t("There are no such tickets."))}
      ${pager(page)}
      ${page.total && mayRule ? rulingFields(page.items, status) : nothing}
      <output></output>
    </form>`;
}
