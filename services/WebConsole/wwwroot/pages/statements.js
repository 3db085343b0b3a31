import { get, url, hasRole, session } from "../api.js";
import { link } from "../route.js";
import { html, nothing, card, hint, notice, only, table, tiles } from "../parts.js";
import { t, carrier, language, money, moneyTitle, number } from "../words.js";
import { cash } from "./cash.js";
import { closing } from "./closing.js";
import { whoPaysWhom } from "./payments.js";
import { ticketForm } from "./sendtickets.js";
import { verifyButton } from "./verify.js";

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
      ...(isCarrier ? [figure(t("Bonuses"), "bonuses"), figure(t("Charges"), "charges")] : [figure(t("Rebates"), "rebates")]),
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

const unpaidPeriods = (periods, view) =>
  periods
    .filter(period => period.unpaid && period.number !== view.period)
    .map(({ from, until, unpaid }) =>
      notice(html`<a href=${link("settlement/", { from, until })}>${t("Unpaid statements of {0} to {1}: {2}", from, until, unpaid)}</a>`),
    );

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
    ${unpaidPeriods(periods, view)}
    ${
      !view.parties.length
        ? hint(t("Nothing is booked on these dates."))
        : html`
      ${standing(view, periods.find(period => period.number === view.period))}
      ${whoPaysWhom(view)}
      ${tiles([
        [t("Loads paid"), number(total.loads)],
        [t("Tonnes"), number(total.tonnes)],
        ...only(isOffice, [t("Subsidy"), cash(total.subsidy), t("Rebates and bonuses, less charges")]),
      ])}
      ${card(t("Carriers"), partyTable(view, "carrier"))}
      ${isOffice ? card(t("Facilities"), partyTable(view, "facility")) : nothing}`
    }
    ${isOffice && hasRole("approver") && open && !view.isFinal ? closing(view, open) : nothing}`;
}
