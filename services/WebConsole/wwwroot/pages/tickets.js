import { get, post, hasRole, session } from "../api.js";
import { refresh } from "../route.js";
import { html, nothing, badge, filter, hint, message, notice, only, pager, search, submit, table } from "../parts.js";
import { t, clock, material, money, moneyTitle, number, word } from "../words.js";
import { cash } from "./cash.js";
import { nameField, reasonField } from "./ruling.js";

const hold = ({ reason, detail }) => html`<p><b>${word(reason)}</b><br>${message(detail)}</p>`;

const why = ticket => html`
  ${ticket.replacedBy ? html`<p>${t("Replaced by {0}.", ticket.replacedBy)}</p>` : [...only(ticket.reason, ticket), ...ticket.otherHolds].map(hold)}
  ${ticket.ruling ? html`<p>${ticket.ruling.by} <q class="lines">${ticket.ruling.reason}</q></p>` : nothing}
  ${ticket.remarks.map(remark => hint(message(remark)))}`;

// A new box on each render. Otherwise lit-html would reuse a row for another ticket, and leave it ticked.
const box = (name, value, label) => Object.assign(document.createElement("input"), { type: "checkbox", name, value, ariaLabel: label });

const ticketTable = (items, mayRule) =>
  table(
    [
      ...only(mayRule, [t("Choose"), ticket => box("ticket", ticket.reference, ticket.ticket || ticket.reference)]),
      [t("Ticket"), ticket => html`${ticket.ticket}<br><span class="hint">${ticket.reference}</span>`],
      [t("Time"), ticket => (ticket.time ? `${ticket.time.slice(0, 10)} ${clock(ticket.time)}` : "–"), "whole"],
      [t("Truck"), ticket => html`${ticket.truck}<br><span class="hint">${ticket.carrier ?? ticket.fleet}</span>`, "whole"],
      [t("Load"), ticket => html`${ticket.from ?? "?"} → ${ticket.site}<br><span class="hint">${material(ticket.material)}</span>`, "whole"],
      [t("Tonnes"), ticket => number(ticket.tonnes, 3), "number"],
      [moneyTitle(t("Subsidy if paid")), ticket => money(ticket.worth), "number"],
      [t("Status"), ticket => badge(ticket.status)],
      [t("Reason"), why],
    ],
    items,
    { stacked: true },
  );

/** Which tickets a ruling is on, with what was on screen, so that the server can refuse it if they have changed since. */
function chosen(fields, items, byReason) {
  const ticked = items.filter(ticket => fields.getAll("ticket").includes(ticket.reference));
  const statuses = new Set(ticked.map(ticket => ticket.status));
  return fields.has("all") ? byReason : statuses.size === 1 && { references: ticked.map(ticket => ticket.reference), expected: ticked[0].status };
}

const rule = (items, byReason) => async (fields, form) => {
  const [tickets, release] = [chosen(fields, items, byReason), fields.get("answer") === "release"];
  if (!tickets) {
    return notice(t("Tick at least one ticket. All that are ticked must have one status."), "bad");
  }

  const [reason, name, fleet] = ["reason", "name", "fleet"].map(key => fields.get(key) || null);
  const request = { ...tickets, release, reason, name, fleet, ownLoad: fields.has("ownLoad") };
  const { ruled, stillHeld, replaced, subsidyChange } = await post("tickets/rulings", request);
  const sums = [number(ruled), cash(subsidyChange)];
  form.elements.reason.value = "";
  refresh();
  const lines = [
    release ? t("Released: {0}. The subsidy changes by {1}.", ...sums) : t("Rejected: {0}. The subsidy changes by {1}.", ...sums),
    ...only(replaced.length, t("Replaced, and no longer paid: {0}.", replaced.join(", "))),
    ...only(stillHeld, t("Still held, for another reason or for want of a fact: {0}.", number(stillHeld))),
  ];
  return notice(lines.map(line => html`<p>${line}</p>`), "good");
};

/** Every field is a textarea, since pressing Enter in an <input> would submit the form as Release. */
function rulingFields(items, status, byReason) {
  const all = byReason && t("All {0} tickets that are held as: {1}", number(byReason.count), word(byReason.heldAs));
  const mayRepeat = items.some(ticket => ticket.reason === "duplicate" || ticket.replacedBy);
  const ownLoad = t("Pay them beside like tickets of other dates, since the numbers have started again");
  return html`
    <h2>${t("Rule on the tickets that are ticked")}</h2>
    ${all ? html`<label class="check">${box("all", "all", all)}${all}</label>` : nothing}
    ${mayRepeat ? html`<label class="check">${box("ownLoad", "yes", ownLoad)}${ownLoad}</label>` : nothing}
    ${nameField()}${reasonField()}
    ${
      items.some(ticket => !ticket.fleet)
        ? html`<label>${t("Fleet, for a truck that is in none")}<textarea name="fleet" rows="1"></textarea></label>`
        : nothing
    }
    <p class="row">
      ${status === "paid" ? nothing : html`<button class="primary" name="answer" value="release">${t("Release")}</button>`}
      ${status === "rejected" ? nothing : html`<button name="answer" value="reject">${t("Reject")}</button>`}
    </p>`;
}

export default async function ({ dates, query }) {
  // A search is for a ticket, wherever it stands.
  const status = query.status ?? (query.search ? "all" : "held");
  const reasons = status === "held" ? (await get("tickets/reasons", dates)).items : [];
  const held = reasons.find(each => each.reason === query.reason);
  const wanted = { ...dates, status: status === "all" ? null : status, reason: held?.reason };
  const page = await get("tickets", { ...wanted, search: query.search, offset: query.offset });
  const statuses = [...["held", "paid", "rejected", "cancelled", "replaced"].map(each => [each, word(each)]), ["all", t("All")]];
  const reasonChoices = [["", t("All")], ...reasons.map(each => [each.reason, `${word(each.reason)} (${number(each.count)})`])];
  const byReason = held && !query.search && { ...dates, heldAs: held.reason, count: held.count };
  const mayRule = hasRole("approver") && !session.carrier;
  return html`
    <div class="row">
      ${filter(t("Status"), "status", statuses, status)}
      ${reasons.length ? filter(t("Held as"), "reason", reasonChoices, held?.reason ?? "") : nothing}
      ${search(t("Ticket, truck or site"))}
    </div>
    ${status === "held" && !(dates.from || dates.until) ? hint(t("Held tickets of every period. They earn nothing until released.")) : nothing}
    <form class="card" @submit=${submit(rule(page.items, byReason))}>
      ${page.total ? ticketTable(page.items, mayRule) : hint(t("There are no such tickets."))}
      ${pager(page)}
      ${page.total && mayRule ? rulingFields(page.items, status, byReason) : nothing}
      <output></output>
    </form>`;
}
