import { get, post, url, hasRole, session } from "../api.js";
import { go, link, refresh } from "../route.js";
import { html, nothing, card, hint, notice, only, problemRows, submit, table, tiles } from "../parts.js";
import { t, carrier, inCurrency, language, moment, money, moneyTitle, number } from "../words.js";
import { nameField } from "./ruling.js";
import { upload } from "./upload.js";
import { verifyButton } from "./verify.js";

const sum = value => inCurrency(money(value));

async function send(fields, form) {
  const file = fields.get("tickets");
  const { counts, warnings } = await upload("tickets", file, 64, { name: file.name }).finally(() => form.reset());
  const [tickets, paid, held] = [counts.tickets, counts.paid, counts.held].map(count => number(count));
  const lines = [
    t("Tickets: {0}. Paid: {1}, with a subsidy of {2}. Held: {3}.", tickets, paid, sum(counts.subsidy), held),
    ...only(counts.copies, t("Copies of tickets that had come before, and are not paid again: {0}.", number(counts.copies))),
    ...only(counts.corrected, t("Earlier tickets now held or priced again: {0}.", number(counts.corrected))),
    ...only(counts.late, t("Entries for dates that are closed: {0}. They go into the open period.", number(counts.late))),
  ];
  refresh();
  return html`${notice(
    lines.map(line => html`<p>${line}</p>`),
    "good",
  )}${warnings.length ? problemRows(warnings) : nothing}`;
}

const ticketForm = () => html`
  <form class="row" @submit=${submit(send)}>
    <label class="wide">
      ${t("Weighbridge tickets, as CSV or xlsx")}<input name="tickets" type="file" accept=".csv,.tsv,.txt,.xlsx,.xls" required>
    </label>
    <button class="primary">${t("Upload")}</button>
    <output></output>
  </form>`;

function partyTable(view, kind) {
  const isCarrier = kind === "carrier";
  const file = ({ party }, format) => url(`statements/${format}`, { from: view.from, until: view.until, [kind]: party.name, lang: language });
  const figure = (title, key) => [moneyTitle(title), row => money(row.amounts[key]), "number"];
  return table(
    [
      [isCarrier ? t("Carrier") : t("Facility"), row => carrier(row.party.name)],
      [t("Loads paid"), row => number(row.amounts.loads), "number"],
      [t("Tonnes"), row => number(row.amounts.tonnes, 2), "number"],
      figure(t("Fees"), "fees"),
      figure(t("Rebates"), "rebates"),
      ...only(isCarrier, figure(t("Bonuses"), "bonuses"), figure(t("Charges"), "charges"), figure(t("Subsidy"), "subsidy")),
      [
        t("Statement"),
        row => html`<a href=${file(row, "html")} target="_blank">${t("To print")}</a> <a href=${file(row, "xlsx")}>${t("Workbook")}</a>`,
        "files",
      ],
    ],
    view.parties.filter(row => row.party.kind === kind),
    { stacked: true },
  );
}

function closingForm(open, held) {
  const yesterday = moment(Date.now() - 86_400_000).slice(0, 10);
  const until = open.until < yesterday ? open.until : yesterday;
  const close = async fields => {
    const closed = await post("periods", { until: fields.get("until"), name: fields.get("name") });
    go("settlement/", { from: closed.from, until: closed.until });
  };
  return html`
    <form class="card" @submit=${submit(close)}>
      <h2>${t("Close a period")}</h2>
      ${hint(t("Closing fixes these statements for good, and puts them in the audit trail. Whatever comes later goes into the next period."))}
      ${held ? hint(t("Tickets that are still held can be released later, and are then paid in the next period.")) : nothing}
      <div class="row">
        <label>${t("From {0} up to", open.from)}<input name="until" type="date" min=${open.from} value=${until} required></label>
        ${nameField()}
      </div>
      <label class="check"><input type="checkbox" required>${t("I have checked the statements")}</label>
      <button class="primary">${t("Close the period")}</button>
      <output></output>
    </form>`;
}

function standing(view, period) {
  const dates = t("{0} to {1}", view.from, view.until);
  return !view.isFinal
    ? hint(t("{0}. These figures are provisional until the period is closed.", dates))
    : html`
      ${notice(period?.closedBy ? t("{0}. Closed by {1}.", dates, period.closedBy) : t("{0}. These dates are closed.", dates), "good")}
      ${period?.decision && hasRole("approver", "auditor") ? html`<div class="row">${verifyButton(period.decision)}</div>` : nothing}`;
}

export default async function ({ dates, periods }) {
  const view = await get("statements", dates);
  const [{ total, heldTickets }, open] = [view, periods.find(period => !period.isClosed)];
  const isOffice = !session.carrier;
  return html`
    ${isOffice && hasRole("dispatcher", "approver") ? card(t("Send tickets"), ticketForm()) : nothing}
    ${heldTickets ? notice(html`<a href=${link("settlement/tickets")}>${t("Tickets that await a ruling: {0}", number(heldTickets))}</a>`) : nothing}
    ${
      !view.parties.length
        ? hint(t("Nothing is booked on these dates."))
        : html`
      ${standing(view, periods.find(period => period.from === view.from && period.until === view.until))}
      ${tiles([
        [t("Loads paid"), number(total.loads)],
        [t("Tonnes"), number(total.tonnes)],
        [t("Subsidy"), sum(total.subsidy), t("Rebates and bonuses, less charges")],
      ])}
      ${card(t("Carriers"), partyTable(view, "carrier"))}
      ${isOffice ? card(t("Facilities"), partyTable(view, "facility")) : nothing}`
    }
    ${isOffice && hasRole("approver") && open && !view.isFinal ? closingForm(open, heldTickets) : nothing}`;
}
