import { get, hasRole, session, url } from "../api.js";
import { link } from "../route.js";
import { html, nothing, badge, card, hint, message, notice, only, table, tiles } from "../parts.js";
import { t, amount, moneyTitle, number, signed } from "../words.js";
import { forecast } from "./forecast.js";
import { reportLink } from "./overview.js";
import { ownSchemeForm } from "./ownscheme.js";
import { progress } from "./progress.js";
import { approval, decisionForm } from "./ruling.js";
import { verifyButton } from "./verify.js";

const noticeLink = (id, style = "") => html`<a class=${style} target="_blank" href=${url(`tariffs/${id}/notice`)}>${t("Print the notice")}</a>`;

const datesInForce = ({ inForceFrom, inForceUntil, replacedBy }) =>
  !replacedBy ? t("From {0}", inForceFrom) : inForceUntil ? t("From {0} to {1}", inForceFrom, inForceUntil) : t("Never in force");

export const tariffTable = rows =>
  table(
    [
      [t("Period from"), row => (session.carrier ? row.from : html`<a href=${link(`tariffs/${row.runId}`)}>${row.from}</a>`), "whole"],
      ...only(!session.carrier, [t("Kind"), row => (row.isOwnScheme ? t("Entered") : t("Designed"))]),
      [t("State"), row => badge(row.status)],
      [t("Dates in force"), row => (row.inForceFrom ? html`${datesInForce(row)} · ${noticeLink(row.runId)}` : "")],
    ],
    rows,
    { stacked: true },
  );

function standing(proposal) {
  const { runId, status, inForceFrom, decidedBy, reason } = proposal;
  const given = lead => html`<b>${lead}</b> <q class="lines">${reason}</q>`;
  if (inForceFrom) {
    const isSuperseded = status === "superseded";
    return notice(html`${approval({ ...proposal, by: decidedBy, isSuperseded })} ${noticeLink(runId)}`, isSuperseded ? "" : "good");
  }

  return {
    proposed: notice(t("This tariff is only proposed. Fees stay as they are until it is approved.")),
    rejected: notice(given(t("Rejected by {0}.", decidedBy)), "bad"),
    lapsed: notice(t("This proposal has lapsed: its period is too far gone, another tariff was approved, or fees are now set nightly.")),
  }[status];
}

const soFar = (outcome, isOver) =>
  card(
    isOver ? t("From {0} to {1}", outcome.from, outcome.until) : t("So far, from {0} to {1}", outcome.from, outcome.until),
    tiles([
      [moneyTitle(t("Subsidy")), number(outcome.subsidy), t("Nights: {0}", number(outcome.nights))],
      ...only(!isOver, [
        moneyTitle(t("Heading for")),
        number(outcome.projected),
        outcome.budget == null ? "" : t("Budget: {0}", amount(outcome.budget)),
        outcome.isOverBudget ? "bad" : "",
      ]),
      [
        t("Change in pollution"),
        `${signed(-outcome.cutPercent, 1)}%`,
        t("Last five nights. Forecast: {0}%", signed(-outcome.forecastCutPercent, 1)),
        outcome.hasStoppedWorking ? "bad" : "",
      ],
      [t("Change in profit"), `${signed(outcome.profitChangePercent, 1)}%`, t("Last five nights")],
    ]),
  );

const fileLink = (id, name) =>
  name === "report.html" ? reportLink(id) : html`<a class="button" target="_blank" href=${url(`runs/${id}/files/${name}`)}>${name}</a>`;

const files = (id, names) => html`<p class="row">${names.map(name => fileLink(id, name))}</p>`;

/** One tariff: its progress while it is designed, and then its forecast, its approval and how it is doing. */
export async function tariff({ parts: [, id], refreshAfter }) {
  const path = `tariffs/${encodeURIComponent(id)}`;
  const detail = await get(`runs/${encodeURIComponent(id)}`);
  const { tariff: proposal, sheet, scheme, outcome, rivals } = await get(path);
  const title = html`<div class="title">
    <h1>${proposal ? t("Tariff from {0}", proposal.from) : t("Tariff study")}</h1>${badge(proposal?.status ?? detail.run.state)}
  </div>`;
  if (detail.run.state !== "completed") {
    refreshAfter(detail.progress ? 1 : null);
    return html`${title}${
      detail.progress
        ? card(t("Planning"), progress(detail))
        : notice(html`<b>${t("This run gave no tariff.")}</b> <span class="lines">${message(detail.run.failure)}</span>`, "bad")
    }`;
  }

  const mayDecide = proposal && hasRole("approver");
  return html`
    ${title}
    ${proposal ? standing(proposal) : hint(t("A study sets no fees."))}
    ${sheet.breaches.map(breach => notice(html`<b>${t("This scheme breaks a limit.")}</b> ${message(breach)}`, "bad"))}
    ${outcome ? soFar(outcome, proposal.status === "superseded") : nothing}
    ${forecast(sheet)}
    ${rivals.length ? card(t("Other proposals for this period"), tariffTable(rivals)) : nothing}
    ${
      mayDecide && proposal.status === "proposed"
        ? decisionForm(path, t("Approval publishes the notice. The tariff comes into force once the days of notice have passed."))
        : nothing
    }
    ${mayDecide ? ownSchemeForm(path, scheme) : nothing}
    ${card(t("Files"), files(id, detail.files))}
    ${hasRole("approver", "auditor") ? card(t("Audit"), verifyButton(detail.decision)) : nothing}`;
}
