import { get, hasRole } from "../api.js";
import { html, nothing, card, hint, only, pageOf, pager, table, tiles } from "../parts.js";
import { chart, series } from "../charts.js";
import { t, amount, carrier, material, money, moneyTitle, number, pollutionTitle, signed, word } from "../words.js";
import { proofPoints, tradeOff } from "./proof.js";
import { rulingForm, approvalNotice } from "./ruling.js";
import { verifyButton } from "./verify.js";

const rangeOf = effect => [effect.pollutionRange.least, effect.pollutionRange.most];

function forecast(effect) {
  const atMarket = effect.baselinePollutionRange;
  const bars = [
    [t("At the market fee"), effect.atMarketFee.pollution, "empty"],
    ...(atMarket ? [[t("Range at the market fee"), [atMarket.least, atMarket.most], "some"]] : []),
    ...(effect.inForce ? [[t("Orders as they stand"), effect.inForce.pollution, "empty"]] : []),
    [t("Under the scheme"), effect.underScheme.pollution, "loaded"],
    [t("Range of that forecast"), rangeOf(effect), "some"],
    [t("With clean orders"), effect.orders.pollution, "backfill"],
    [t("Proven floor"), effect.pollutionBound, "ink"],
  ];
  const backgroundColor = bars.map(([, , style]) => series("", [], style).backgroundColor);
  return card(
    pollutionTitle(t("Pollution")),
    chart(
      t("Pollution"),
      "bar",
      { labels: bars.map(([name]) => name), datasets: [{ data: bars.map(([, value]) => value), backgroundColor, minBarLength: 3 }] },
      { indexAxis: "y", scales: { x: { ticks: { maxTicksLimit: 6 } }, y: { grid: { display: false } } } },
    ),
  );
}

function inPlainWords({ atMarketFee, underScheme, orders, pollutionBound, profitBound, ...effect }) {
  const [least, most] = rangeOf(effect).map(value => number(value));
  const [possible, gain] = [atMarketFee.pollution - pollutionBound, underScheme.profit - atMarketFee.profit];
  return card(
    t("How sure this is"),
    html`<ul>
    <li>${t("Proven: no plan at any subsidy pollutes less than {0}.", number(Math.floor(pollutionBound)))}
      ${possible > 0
        ? t("The scheme gets {0}% of the way there.", number((100 * (atMarketFee.pollution - underScheme.pollution)) / possible))
        : ""}</li>
    <li>${t(
      "Proven: under the scheme no plan earns over {0}, so the carrier gains at most {1} by leaving our orders.",
      amount(Math.ceil(profitBound)),
      amount(Math.ceil(profitBound - orders.profit)),
    )}</li>
    <li>${t("Estimated: a carrier that plans for itself, to within 0.1% of the best profit, pollutes from {0} to {1}.", least, most)}
      ${
        underScheme.subsidy > 0 && effect.pollutionRange.most >= atMarketFee.pollution
          ? t("That range takes in the market fee's pollution, so the cut depends on the orders being followed.")
          : ""
      }</li>
    ${
      underScheme.subsidy > 0
        ? html`<li>${t(
            "Of the subsidy of {0}, the carrier keeps {1} as profit. The rest pays for cleaner hauling.",
            amount(underScheme.subsidy),
            amount(Math.min(underScheme.subsidy, Math.max(0, gain))),
          )}</li>`
        : nothing
    }
    ${proofPoints(effect.value)}
  </ul>`,
  );
}

const effectOf = effect => html`
  ${tiles([
    [
      t("Change in pollution"),
      `${signed(-(effect.reductionPercent ?? 0), 1)}%`,
      `${number(effect.atMarketFee.pollution)} → ${number(effect.underScheme.pollution)} ${t("L eq")}`,
    ],
    [
      pollutionTitle(t("Range of that forecast")),
      rangeOf(effect)
        .map(value => number(value))
        .join("–"),
      t("Among near-best plans"),
    ],
    [moneyTitle(t("Subsidy")), number(effect.underScheme.subsidy), t("For the day")],
    [pollutionTitle(t("With clean orders")), number(effect.orders.pollution), t("For a subsidy of {0}", amount(effect.orders.subsidy))],
  ])}
  <div class="pair">${forecast(effect)}${tradeOff(effect.underScheme, effect.tradeOff, effect.value)}</div>
  ${inPlainWords(effect)}`;

function rates({ fees, bonuses, charges }, label) {
  const [page, isProposal] = [pageOf(fees, 30), [...fees, ...bonuses, ...charges].some(rate => (rate.feeInForce ?? rate.inForce) != null)];
  const inForce = value => (isProposal ? [[moneyTitle(t("In force")), row => money(value(row)), "number"]] : []);
  const title = moneyTitle(isProposal ? t("Proposed") : t("Scheme"));
  return card(
    t("Fees per tonne"),
    html`
    ${
      !fees.length
        ? hint(t("Every fee is the market fee."))
        : html`${hint(t("Below zero, the facility pays the carrier."))}${table(
            [
              [t("Facility"), fee => label(fee.facility)],
              [t("Fleet"), fee => fee.fleet],
              [t("Material"), fee => material(fee.material), fees.every(fee => fee.material === fees[0].material) ? "roomy" : ""],
              [moneyTitle(t("Market fee")), fee => money(fee.marketFee), "number"],
              ...inForce(fee => fee.feeInForce),
              [title, fee => (fee.fee === fee.marketFee ? money(fee.fee) : html`<b>${money(fee.fee)}</b>`), "number"],
              [t("Tonnes"), fee => number(fee.tonnes), "number roomy"],
              [moneyTitle(t("Rebates")), fee => number(fee.rebate), "number roomy"],
            ],
            page.items,
          )}${pager(page)}`
    }
    ${
      !bonuses.length
        ? nothing
        : html`<h2>${t("Bonus per loaded km")}</h2>${table(
            [
              [t("Fleet"), bonus => bonus.fleet],
              ...inForce(bonus => bonus.inForce),
              [title, bonus => html`<b>${money(bonus.perLoadedKm)}</b>`, "number"],
              [t("Loaded km"), bonus => number(bonus.loadedKm), "number"],
              [moneyTitle(t("Bonuses")), bonus => number(bonus.amount), "number"],
            ],
            bonuses,
          )}`
    }
    ${
      !charges.length
        ? nothing
        : html`<h2>${t("Charge per km")}</h2>${table(
            [
              [t("Fleet"), charge => charge.fleet],
              ...inForce(charge => charge.inForce),
              [title, charge => html`<b>${money(charge.perKm)}</b>`, "number"],
              [t("Kilometres"), charge => number(charge.km), "number"],
              [moneyTitle(t("Charges")), charge => number(charge.amount), "number"],
            ],
            charges,
          )}`
    }`,
  );
}

function recipients(fleets) {
  const total = row => row.feesForgone + row.bonuses - row.charges;
  const amounts = [
    [t("Trucks"), row => number(row.trucks), "number roomy"],
    [moneyTitle(t("Rebates")), row => number(row.feesForgone), "number"],
    [moneyTitle(t("Bonuses")), row => number(row.bonuses), "number"],
    ...only(fleets.some(fleet => fleet.charges), [moneyTitle(t("Charges")), row => number(-row.charges), "number"]),
    [moneyTitle(t("Subsidy")), row => html`<b>${number(total(row))}</b>`, "number"],
    [moneyTitle(t("Per truck")), row => (row.trucks ? number(total(row) / row.trucks) : "–"), "number"],
  ];
  const carriers = [...Map.groupBy(fleets, fleet => carrier(fleet.carrier))].map(([name, own]) => {
    const sum = key => own.reduce((amount, fleet) => amount + fleet[key], 0);
    return { name, trucks: sum("trucks"), feesForgone: sum("feesForgone"), bonuses: sum("bonuses"), charges: sum("charges") };
  });
  return card(
    t("Who receives the subsidy, in the orders under this scheme"),
    html`
    ${
      fleets.some(fleet => fleet.carrier)
        ? html`${table([[t("Carrier"), row => row.name, "loose"], ...amounts], carriers)}<h2>${t("By fleet")}</h2>`
        : nothing
    }
    ${table([[t("Fleet"), row => row.fleet], [t("Power"), row => word(row.power), "roomy"], ...amounts], fleets)}`,
  );
}

export default async function ({ detail, label, path }) {
  const view = await get(`${path}/scheme`);
  return html`
    ${approvalNotice(view)}
    ${view.sheet.effect ? effectOf(view.sheet.effect) : nothing}
    ${rates(view.sheet, label)}
    ${recipients(view.sheet.recipients)}
    ${rulingForm(view, path)}
    ${detail.decision && hasRole("approver", "auditor") ? card(t("Audit"), verifyButton(detail.decision)) : nothing}`;
}
