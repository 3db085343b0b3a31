import { get } from "../api.js";
import { link } from "../route.js";
import { html, nothing, badge, hint, pager } from "../parts.js";
import { t, amount, moment, number } from "../words.js";
import { cash, sides } from "./cash.js";
import { verifyButton } from "./verify.js";

const pageOfRun = (runId, kind) => link(kind === "tariff" ? `tariffs/${runId}` : `run/${runId}/fees`);

const origin = ({ isOwnScheme }) => (isOwnScheme == null ? nothing : html`${isOwnScheme ? t("Entered") : t("Designed")} · `);

function figures({ kind, pollution, subsidy }) {
  const values = [`${number(pollution)} ${t("L eq")}`, amount(subsidy)];
  return kind === "tariff" ? t("Pollution {0}, subsidy {1} on the mean day", ...values) : t("Pollution {0}, subsidy {1}", ...values);
}

const answered = ({ runId, answers }) =>
  html`<p><a href=${pageOfRun(runId, answers.kind)}>${t("Answers decision {0}", answers.number)}</a> · ${origin(answers)}${figures(answers)}</p>`;

function ruled({ tickets: { from, count, references }, date, subsidy }) {
  const which = count ? `${references.join(", ")}${count > references.length ? ` … (${number(count)})` : ""}` : t("{0} to {1}", from, date);
  return t("{0}. The subsidy changes by {1}.", which, cash(subsidy));
}

function paid({ number: own, withdraws, period, party, fromCity, paidOn }) {
  const [payer, payee] = sides(party, withdraws ? -fromCity : fromCity);
  return t("Payment {0}, for period {1}: {2} to {3}, {4} on {5}.", withdraws ?? own, period, payer, payee, cash(Math.abs(fromCity)), paidOn);
}

function entry(row) {
  return html`
    <li class="card">
      <div>
        <b>${row.number}</b> ${badge(row.kind)}
        ${row.runId ? html`<a href=${pageOfRun(row.runId, (row.answers ?? row).kind)}>${row.date}</a>` : nothing}
        ${row.pollution == null ? nothing : html`${origin(row)}${figures(row)}`}
        ${row.kind === "closing" ? t("Up to {0}, with a subsidy of {1}", row.date, cash(row.subsidy)) : nothing}
        ${row.tickets ? ruled(row) : nothing}
        ${row.payment ? paid(row.payment) : nothing}
        ${row.by ? html`<b>${row.by}</b>` : nothing}
        ${row.reason ? html`<q class="lines">${row.reason}</q>` : nothing}
        ${row.answers ? answered(row) : nothing}
        <p class="hint">${moment(row.recordedAt)} · <code>${row.hash.slice(0, 16)}</code></p>
      </div>
      ${verifyButton(row.number)}
    </li>`;
}

export default async function ({ query }) {
  const page = await get("decisions", { offset: query.offset, limit: 20 });
  return html`
    <h1>${t("Audit trail")}</h1>
    ${hint(t("Every decision, approval and replan, newest first. Verifying checks the stored plans, prices and bounds again, and solves nothing."))}
    ${page.total ? html`<ol class="trail">${page.items.map(entry)}</ol>` : hint(t("Nothing has been decided yet."))}
    ${pager(page)}`;
}
