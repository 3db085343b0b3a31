// What a scheme's cut costs, and the proven limits on any scheme. A night's scheme and a tariff show them alike.
import { html, card, only } from "../parts.js";
import { axis, chart, series } from "../charts.js";
import { t, amount, inCurrency, money, moneyTitle, number, pollutionTitle } from "../words.js";

const points = list => list.map(point => ({ x: point.subsidy, y: point.pollution }));

export const tradeOff = (chosen, tried, { frontier }) =>
  card(
    t("What each budget buys"),
    chart(
      t("What each budget buys"),
      "scatter",
      {
        datasets: [
          series(t("This scheme, with whole trucks"), points([chosen]), "production", { pointRadius: 7 }),
          ...only(tried.length, series(t("Schemes tried, as forecast"), points(tried), "loaded", { showLine: true, stepped: true })),
          ...only(
            frontier.length > 1,
            series(t("Proven: no scheme is below"), points(frontier), "ink", { showLine: true, pointRadius: 0, borderWidth: 1.5 }),
          ),
        ],
      },
      {
        scales: {
          x: axis(moneyTitle(t("Subsidy")), { beginAtZero: true, grace: "3%" }),
          y: axis(pollutionTitle(t("Pollution")), { grace: "5%" }),
        },
      },
    ),
  );

export const proofPoints = value =>
  [
    value.costPerUnit != null && t("Each unit of the cut costs {0}.", inCurrency(money(value.costPerUnit))),
    value.costPerUnit != null && value.marginalCost != null && t("Estimated: the last unit costs {0}.", inCurrency(money(value.marginalCost))),
    value.gainSharePercent != null &&
      t(
        "Proven: at {0} for a unit of pollution, no scheme gains over {1}. This one gains {2}, which is {3}% of that.",
        inCurrency(number(value.pollutionValue, 2)),
        amount(Math.ceil(value.gainBound)),
        amount(value.gain),
        number(Math.floor(value.gainSharePercent)),
      ),
    value.relaxedGainSharePercent != null &&
      t("Estimated: without the rounding to whole trucks, its share is {0}%.", number(value.relaxedGainSharePercent)),
    value.costPerUnit != null &&
      value.leastSubsidy != null &&
      t("Proven: no scheme that keeps carriers' losses within their limit buys this cut for less than {0}.", amount(Math.floor(value.leastSubsidy))),
    value.leastSubsidy == null && t("Not proven: that no other scheme does better."),
  ]
    .filter(Boolean)
    .map(point => html`<li>${point}</li>`);
