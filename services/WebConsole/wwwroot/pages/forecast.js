// A tariff's rates, and what it did on the days that it was judged on.
import { html, nothing, card, hint, message, only, pageOf, pager, table, tiles } from "../parts.js";
import { axis, chart, colour, series } from "../charts.js";
import { t, carrier, material, money, moneyTitle, number, pollutionTitle, rateText, signed, word } from "../words.js";
import { proofPoints, tradeOff } from "./proof.js";

const rateTable = rates =>
  table(
    [
      [t("Rate"), row => (row.facility ? [row.facility, row.facilityName].filter(Boolean).join(" ") : word(row.kind))],
      [t("Fleet"), row => row.fleets.join(", "), "loose"],
      [t("Material"), row => row.materials.map(material).join(", "), "roomy"],
      [moneyTitle(t("Market fee")), row => money(row.atMarket), "number"],
      ...only(rates.some(row => row.before !== row.atMarket), [moneyTitle(t("Before")), row => money(row.before), "number"]),
      [moneyTitle(t("Tariff")), row => html`<b>${rateText(row.rate, row.facility)}</b>`, "number"],
    ],
    rates,
  );

const dailySubsidy = (days, isSplit) =>
  card(
    t("Subsidy each day"),
    html`${chart(
      t("Subsidy each day"),
      "bar",
      {
        labels: days.map(day => day.date.slice(5)),
        datasets: [
          series(t("Subsidy"), days.map(day => day.response.subsidy), "loaded", {
            backgroundColor: days.map(day => colour(isSplit && day.isHeldOut ? "production" : "loaded")),
          }),
        ],
      },
      { scales: { y: axis(moneyTitle(t("Subsidy"))) } },
    )}${isSplit ? hint(t("Days in the second colour were kept out of the search.")) : nothing}`,
  );

function eachDay(days, isSplit) {
  const page = pageOf(days, 31);
  return html`${table(
    [
      [t("Date"), day => `${day.date}${isSplit && day.isHeldOut ? " *" : ""}`, "whole"],
      [pollutionTitle(t("At the market fee")), day => number(day.baseline.pollution), "number"],
      [pollutionTitle(t("Pollution")), day => number(day.response.pollution), "number"],
      [moneyTitle(t("Change in profit")), day => signed(day.response.profit - day.baseline.profit), "number roomy"],
      [moneyTitle(t("Subsidy")), day => number(day.response.subsidy), "number"],
      ...only(days.some(day => day.unservedTonnes), [t("Unserved tonnes"), day => number(day.unservedTonnes), "number"]),
    ],
    page.items,
  )}${pager(page)}${isSplit ? hint(`* ${t("Kept out of the search")}`) : nothing}`;
}

export function forecast({ mean, searched, heldOut, periodCost, dailySubsidy: spread, carriers, rates, days, tradeOff: tried, notes }) {
  const isSplit = Boolean(searched && heldOut);
  const change = (name, { reductionPercent, baseline, response }) => [
    name,
    `${signed(-reductionPercent, 1)}%`,
    `${number(baseline.pollution)} → ${number(response.pollution)} ${t("L eq")}`,
  ];
  const range = ({ least, most }) => (least == null ? "" : t("From {0} to {1}", number(least), number(most)));
  return html`
    ${tiles([
      change(t("Change in pollution"), mean),
      ...(isSplit ? [change(t("Kept out of the search"), heldOut)] : []),
      [moneyTitle(t("Subsidy each day")), number(spread.mean), range(spread)],
      [moneyTitle(t("Likely cost of {0} days", number(periodCost.days))), number(periodCost.likely), range(periodCost)],
    ])}
    ${card(t("Rates"), html`${hint(t("Below zero, the facility pays the carrier."))}${rateTable(rates)}`)}
    <div class="pair">${dailySubsidy(days, isSplit)}${tradeOff((searched ?? mean).response, tried, (searched ?? mean).value)}</div>
    ${card(t("How sure this is"), html`<ul>${proofPoints(mean.value)}${notes.map(note => html`<li>${message(note)}</li>`)}</ul>`)}
    ${card(
      t("Profit on the mean day"),
      table(
        [
          [t("Carrier"), row => carrier(row.carrier), "loose"],
          [moneyTitle(t("At the market fee")), row => number(row.atMarketFee), "number"],
          [moneyTitle(t("Under the scheme")), row => number(row.underScheme), "number"],
          [t("Change in profit"), row => (row.changePercent == null ? "–" : `${signed(row.changePercent, 2)}%`), "number"],
        ],
        carriers,
      ),
    )}
    ${card(t("Each day"), eachDay(days, isSplit))}`;
}
