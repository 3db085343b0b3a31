// Who pays whom, and recording that they have.
import { post, hasRole, session, url } from "../api.js";
import { refresh } from "../route.js";
import { html, nothing, badge, card, hint, notice, only, options, submit, table } from "../parts.js";
import { t, money, moneyTitle } from "../words.js";
import { cash, sides } from "./cash.js";
import { nameField, reasonField } from "./ruling.js";

const between = row => sides(row.party, row.fromCity).join(" → ");

function paymentForm(view, unpaid) {
  const record = async (fields, form) => {
    const { party } = unpaid.find(row => JSON.stringify(row.party) === fields.get("party"));
    const [amount, paidOn, reference, name] = ["amount", "paidOn", "reference", "name"].map(key => fields.get(key));
    const { number, outstanding } = await post("payments", { period: view.period, party, amount: Number(amount), paidOn, reference, name });
    form.elements.amount.value = form.elements.reference.value = "";
    refresh();
    return notice(t("Payment {0} is recorded. Outstanding: {1}.", number, cash(Math.abs(outstanding))), "good");
  };
  const choices = unpaid.map(row => [JSON.stringify(row.party), `${between(row)}: ${money(Math.abs(row.outstanding))}`]);
  return html`
    <form class="card" @submit=${submit(record)}>
      <h2>${t("Record a payment")}</h2>
      <div ?hidden=${!unpaid.length}><div class="row">
        <label class="wide">${t("Who paid whom")}<select name="party">${options(choices)}</select></label>
        <label>${moneyTitle(t("Amount"))}<input name="amount" type="number" min="0.01" step="0.01" required></label>
        <label>${t("Paid on")}<input name="paidOn" type="date" max=${view.today} value=${view.today} required></label>
        <label>${t("The bank's reference")}<input name="reference" maxlength="100" required></label>
        ${nameField()}
        <button class="primary">${t("Record the payment")}</button>
      </div></div>
      ${unpaid.length ? nothing : hint(t("Every statement of this period is paid."))}
      <output></output>
    </form>`;
}

function withdrawalForm(payments) {
  const withdraw = async fields => {
    await post(`payments/${fields.get("payment")}/withdrawal`, { reason: fields.get("reason"), name: fields.get("name") });
    refresh();
  };
  const choices = payments.map(({ row, number, amount, reference }) => [`${number}`, `${number}. ${between(row)}: ${money(amount)}, ${reference}`]);
  return html`
    <details class="card">
      <summary>${t("Withdraw a payment that was recorded by mistake")}</summary>
      <form @submit=${submit(withdraw)}>
        <label class="wide">${t("Payment")}<select name="payment">${options(choices)}</select></label>
        ${nameField()}${reasonField()}
        <p class="row"><button>${t("Withdraw the payment")}</button></p>
        <output></output>
      </form>
    </details>`;
}

const paidSoFar = row => html`
  ${row.outstanding ? nothing : badge("paid")}
  ${row.payments.map(payment => hint(`${payment.paidOn} · ${money(payment.amount)} · ${payment.reference}`))}`;

export function whoPaysWhom(view) {
  const owed = view.parties.filter(row => row.fromCity);
  const payments = owed.flatMap(row => row.payments.map(payment => ({ ...payment, row })));
  const mayRecord = view.period && owed.length && hasRole("approver");
  const columns = [
    [t("Payer"), row => sides(row.party, row.fromCity)[0]],
    [t("Payee"), row => sides(row.party, row.fromCity)[1]],
    [moneyTitle(t("Amount")), row => html`<b>${money(Math.abs(row.fromCity))}</b>`, "number"],
    ...only(
      view.period,
      [t("Due by"), row => html`${row.dueOn} ${row.outstanding && row.dueOn < view.today ? badge("failed", t("Overdue")) : nothing}`, "whole"],
      [moneyTitle(t("Outstanding")), row => money(Math.abs(row.outstanding)), "number"],
      [t("Payments"), paidSoFar],
    ),
  ];
  const accounts = url("accounts", { from: view.from, until: view.until });
  return html`
    ${card(
      t("Who pays whom"),
      html`
        ${owed.length ? table(columns, owed, { stacked: true }) : hint(t("Nothing passes to or from the city."))}
        ${hint(t("Fees pass directly between carriers and facilities, and not through the city."))}
        ${session.carrier ? nothing : html`<a href=${accounts}>${t("File for the accounts")}</a>`}`,
    )}
    ${mayRecord ? paymentForm(view, owed.filter(row => row.outstanding)) : nothing}
    ${mayRecord && payments.length ? withdrawalForm(payments) : nothing}`;
}
