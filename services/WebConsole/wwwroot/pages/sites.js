import { get, hasRole, session, url } from "../api.js";
import { html, nothing, badge, card, filter, hint, legend, notice, only, pageOf, pager, search, table } from "../parts.js";
import { axis, chart, series } from "../charts.js";
import { t, clock, kwh, language, material, number, tonnes, word } from "../words.js";
import { intervals, kindsAmong } from "./overview.js";
import { chargeLeft, legStyle, task } from "./timeline.js";

const sum = values => values.reduce((total, value) => total + value, 0);
const busy = site => `${number((100 * sum(site.inService)) / Math.max(1, sum(site.bays), sum(site.inService)))}%`;
const ownTrucksOnly = () => (session.carrier ? hint(t("Only your own trucks are counted. Others may hold the remaining bays.")) : nothing);

function strip(site, times) {
  const cell = (bays, at) => {
    const count = site.inService[at];
    const style = count > 0 && count >= bays ? "full" : count > 0 ? "some" : bays ? "free" : "closed";
    return html`<i class=${style} title="${times[at]} · ${count}/${bays}"></i>`;
  };
  return html`<div class="strip">${site.bays.map(cell)}</div>`;
}

export function sites({ day, sites, label, query, to }) {
  const words = (query.search ?? "").toLowerCase();
  const page = pageOf(
    sites.filter(site => site.kind !== "depot" && (!query.kind || site.kind === query.kind) && label(site.id).toLowerCase().includes(words)),
  );
  const times = intervals(day, page.items[0]?.bays.length ?? 0);
  return html`
    <section class="card">
      <div class="row">
        ${search(t("Site"))}
        ${filter(t("Kind"), "kind", [["", t("All")], ...kindsAmong(sites).map(kind => [kind, word(kind)])])}
      </div>
      ${ownTrucksOnly()}
      ${legend([
        ["free", t("Free")],
        ["some", t("Partly taken")],
        ["full", t("All bays taken")],
        ["closed", t("Closed")],
      ])}
      ${
        !page.total
          ? hint(t("No site matches."))
          : table(
              [
                [
                  t("Site"),
                  site => html`<i class="dot ${site.kind}" title=${word(site.kind)}></i><a href=${to("site", { id: site.id })}>${label(site.id)}</a>`,
                ],
                [t("Demand"), site => (site.demand.length ? number(sum(site.demand.map(row => row.tonnes))) : ""), "number roomy"],
                [t("Tonnes out"), site => number(site.shippedTonnes), "number roomy"],
                [t("Tonnes in"), site => number(site.receivedTonnes), "number roomy"],
                ...only(
                  sites.some(site => site.kind === "charger"),
                  [t("Charged, kWh"), site => (site.chargedKwh == null ? "" : number(site.chargedKwh)), "number roomy"],
                ),
                [t("Bays taken"), busy, "number"],
                [`${clock(day.shiftStart)}–${clock(day.shiftEnd)}`, site => strip(site, times), "half"],
              ],
              page.items,
            )
      }
      ${pager(page)}
    </section>`;
}

export async function site({ day, sites, label, path, query, to }) {
  const found = sites.find(each => each.id === query.id);
  if (!found) {
    return notice(t("This was not found."), "bad");
  }

  const page = await get(`${path}/arrivals`, { site: found.id, offset: query.offset });
  const hasLongService = sum(found.inService) > sum(found.arrivals);
  return card(
    html`${label(found.id)} ${badge(found.kind)}`,
    html`
    ${found.demand.map(row => hint(t("Demand: {0} of {1}.", tonnes(row.tonnes), material(row.material))))}
    ${found.chargedKwh == null ? nothing : hint(t("Charged: {0}.", kwh(found.chargedKwh)))}
    ${found.zones.length ? hint(t("Zones: {0}.", found.zones.join(", "))) : nothing}
    ${ownTrucksOnly()}
    ${chart(
      t("Arrivals against bays"),
      "bar",
      {
        labels: intervals(day, found.bays.length),
        datasets: [
          series(t("Bays"), found.bays, "ink", { type: "line", stepped: "middle", pointRadius: 0, borderWidth: 1.5 }),
          series(hasLongService ? t("Trucks in service") : t("Arrivals"), found.inService, found.kind),
        ],
      },
      { scales: { x: { grid: { display: false }, ticks: { maxTicksLimit: 11 } }, y: axis(t("Trucks"), { grace: 1, ticks: { precision: 0 } }) } },
    )}
    <p class="row">
      <a class="button primary" target="_blank" href=${url(`${path}/arrival-lists`, { site: found.id, lang: language })}>${t("Arrivals list")}</a>
      ${hasRole("dispatcher") ? html`<a class="button" href=${to("replan", { site: found.id })}>${t("Report a closure")}</a>` : nothing}
    </p>
    ${table(
      [
        [t("Arrive"), arrival => clock(arrival.leg.arrive), "whole"],
        [t("Truck"), arrival => html`<a href=${to("truck", { name: arrival.truck })}>${arrival.truck}</a>`, "whole"],
        ...only(day.hasDrivers, [t("Driver"), arrival => arrival.driver, "roomy"]),
        ...only(day.carriers.length > 1, [t("Carrier"), arrival => arrival.carrier, "roomy"]),
        [t("From"), arrival => label(arrival.leg.from)],
        [t("Task"), arrival => task(arrival.leg)],
        ...only(found.kind === "charger", [t("Charge left"), arrival => chargeLeft(arrival.leg), "number charge"]),
      ],
      page.items,
      { styleOf: arrival => legStyle(day)(arrival.leg) },
    )}
    ${pager(page)}`,
  );
}
