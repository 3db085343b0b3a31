import { get, hasRole, session } from "../api.js";
import { link } from "../route.js";
import { html, nothing, badge, card, hint, notice, pager, table } from "../parts.js";
import { axis, chart, series } from "../charts.js";
import { t, material, moneyTitle, number, pollutionTitle, rateText, word } from "../words.js";

const sheetLink = (run, text) => html`<a href=${link(`run/${run}/fees`)}>${text}</a>`;

/** The orders' pollution and subsidy by date, from the audit trail. Replans are left out: hauling less would look like a cleaner day. */
function history(trail) {
  const nights = trail.items.filter(row => ["night", "proposal", "reissue"].includes(row.kind));
  const days = [...Map.groupBy(nights, row => row.date)]
    .map(([date, [last]]) => ({
      ...last,
      ...last.orders,
      ruling: trail.items.find(row => row.reason && nights.some(night => night.date === date && night.runId === row.runId)),
    }))
    .toSorted((a, b) => a.date.localeCompare(b.date));
  return !days.length
    ? nothing
    : card(
        t("History"),
        html`
    ${chart(
      t("History"),
      "line",
      {
        labels: days.map(day => day.date),
        datasets: [
          series(
            t("Pollution of the orders"),
            days.map(day => day.pollution),
            "loaded",
          ),
          series(
            t("At the market fee"),
            days.map(day => day.pollutionAtMarketFee),
            "ink",
            { borderDash: [4, 4], borderWidth: 1.5 },
          ),
          series(
            t("Subsidy"),
            days.map(day => day.subsidy),
            "some",
            { type: "bar", yAxisID: "money", maxBarThickness: 40 },
          ),
        ],
      },
      {
        scales: {
          y: axis(pollutionTitle(t("Pollution")), { beginAtZero: true }),
          money: axis(moneyTitle(t("Subsidy")), { position: "right", grace: "50%", beginAtZero: true, grid: { display: false } }),
        },
      },
    )}
    ${table(
      [
        [t("Date"), day => sheetLink(day.runId, day.date), "whole"],
        [pollutionTitle(t("At the market fee")), day => number(day.pollutionAtMarketFee), "number roomy"],
        [pollutionTitle(t("Pollution")), day => number(day.pollution), "number"],
        [moneyTitle(t("Subsidy")), day => number(day.subsidy), "number"],
        [t("Approval"), day => (day.ruling ? html`${badge(day.ruling.kind)} ${day.ruling.by}` : "")],
      ],
      days.toReversed(),
    )}${pager(trail)}`,
      );
}

async function proposal() {
  const night = (await get("nights", { limit: 200 })).items.find(each => each.state === "completed" && ["feed", "ban"].includes(each.cause));
  return night && (await get(`runs/${night.runId}/scheme`)).status === "proposed"
    ? notice(html`<b>${t("A scheme awaits approval")}</b> ${sheetLink(night.runId, t("See the proposal for {0}", night.date))}`)
    : nothing;
}

function rates({ scheme, designedFor, runId, tariffFrom, isOwnToDate }, isUpcoming) {
  const listed = [...scheme.fees, ...[...scheme.bonuses, ...scheme.charges].filter(rate => (rate.perLoadedKm ?? rate.perKm) > 0)];
  const origin = tariffFrom
    ? html`<a href=${link(session.carrier ? "tariffs" : `tariffs/${runId}`)}>${
        isUpcoming ? t("Open the tariff") : t("A tariff, in force from {0}", tariffFrom)
      }</a>`
    : session.carrier || !runId
      ? nothing
      : sheetLink(runId, t("Designed for {0}: see its effect", designedFor));
  return html`
    <p>${isOwnToDate ? t("These rates were fixed for this date alone. Any fee that is not listed is the market fee.") : origin}</p>
    ${table(
      [
        [t("Facility"), rate => rate.facility ?? word("perKm" in rate ? "charge" : "bonus")],
        [t("Fleet"), rate => rate.fleet],
        [t("Material"), rate => material(rate.material)],
        [moneyTitle(t("Rate")), rate => rateText(rate.perTonne ?? rate.perLoadedKm ?? rate.perKm, rate.facility), "number"],
      ],
      listed,
    )}`;
}

export default async function ({ query }) {
  const [today, open, trail] = await Promise.all([
    get("scheme"),
    session.carrier ? nothing : proposal(),
    hasRole("approver", "auditor") ? get("decisions", { offset: query.offset, limit: 100 }) : null,
  ]);
  return html`
    <h1>${t("Fees")}</h1>
    ${open}
    ${card(
      t("In force today, {0}", today.date),
      today.runId || today.isOwnToDate ? rates(today, false) : hint(t("Every fee is the market fee.")),
    )}
    ${today.upcoming.map(next => card(t("Comes into force on {0}", next.from), rates(next, true)))}
    ${trail ? history(trail) : nothing}`;
}
