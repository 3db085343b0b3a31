import { get, post, hasRole } from "../api.js";
import { html, nothing, card, hint, notice, submit, table } from "../parts.js";
import { t, carrier, money, moneyTitle, number } from "../words.js";
import { cash } from "./cash.js";
import { nameField, reasonField } from "./ruling.js";

const change = value => (value > 0 ? `+${money(value)}` : money(value));

const effects = parties =>
  table(
    [
      [t("Statement"), row => carrier(row.party.name)],
      [moneyTitle(t("Change in fees")), row => change(row.amounts.fees), "number"],
      [moneyTitle(t("Change in what the city pays it")), row => change(row.fromCity), "number"],
    ],
    parties,
    { stacked: true },
  );

function confirmation(order, { dates, tickets, subsidyChange, parties, late }) {
  const record = async (fields, form) => {
    await post("repricings", { ...order, confirm: subsidyChange, reason: fields.get("reason"), name: fields.get("name") });
    form.querySelector("div").hidden = true;
    return notice(t("Repriced. The subsidy changes by {0}, and this is in the audit trail.", cash(subsidyChange)), "good");
  };
  const sums = [order.from, order.until, number(dates), number(tickets), cash(subsidyChange)];
  return html`
    <form @submit=${submit(record)}>
      <div>
        ${notice(t("From {0} to {1}, {2} dates and {3} tickets would be repriced. The subsidy would change by {4}.", ...sums))}
        ${late ? hint(t("For dates that are closed, the difference goes into the open period.")) : nothing}
        ${effects(parties)}${nameField()}${reasonField()}
        <p class="row"><button class="primary">${t("Reprice")}</button></p>
      </div>
      <output></output>
    </form>`;
}

export default async function ({ dates }) {
  const { from, until } = await get("statements", dates);
  const preview = async fields => {
    const order = { from, until, schemeOf: fields.get("schemeOf") || null };
    const found = await post("repricings", order);
    return found.dates ? confirmation(order, found) : notice(t("These dates have those terms already, so there is nothing to reprice."));
  };
  if (!hasRole("approver") || !from) {
    return hint(from ? t("You may not do this.") : t("Nothing is booked on these dates."));
  }

  return card(
    t("Reprice {0} to {1}", from, until),
    html`
      ${hint(t("A date keeps its scheme once its shift has begun. Repricing gives it another. You see the sum before anything is recorded."))}
      ${hint(t("Leave the date empty to give each date the scheme that was decided for it."))}
      <form class="row" @submit=${submit(preview)}>
        <label>${t("By the scheme in force on")}<input name="schemeOf" type="date"></label>
        <button>${t("Show the difference")}</button>
      </form>
      <output></output>`,
  );
}
