import { get, session, url } from "../api.js";
import { html, nothing, card, hint, message, notice, only, pager, table, tiles } from "../parts.js";
import { axis, chart, series } from "../charts.js";
import { t, carrier, clock, clockAt, kwh, language, material, moneyTitle, number, pollutionTitle, tonnes, word } from "../words.js";
import { banList, describeBan } from "./bans.js";

export const reportLink = run =>
  html`<a class="button" target="_blank" href=${url(`runs/${run}/report`, { lang: language })}>${t("Report")}</a>`;

export const trucksOut = day => day.fleets.reduce((sum, fleet) => sum + fleet.used, 0);

export const profitTitle = day => moneyTitle(day.carriers.length > 1 ? t("Carriers' profit") : t("Carrier's profit"));

/** The kinds of site at which trucks are served. Chargers are listed only on a day that has some. */
export const kindsAmong = sites => ["production", "backfill", "facility", ...only(sites.some(site => site.kind === "charger"), "charger")];

const unservedRemark = day => (session.carrier ? t("At your own sites") : day.unservedTonnes ? "" : t("All demand is met"));

const lowestCharge = ({ batteries }) =>
  batteries.length ? t("No battery falls below {0}%", Math.floor(Math.min(...batteries.map(fleet => fleet.lowestPercent)) + 1e-6)) : "";

export const headline = day =>
  tiles([
    [t("Hauled"), tonnes(day.hauledTonnes), `${clock(day.shiftStart)}–${clock(day.shiftEnd)}`],
    [t("Unserved"), tonnes(day.unservedTonnes), unservedRemark(day), day.unservedTonnes ? "bad" : ""],
    [t("Trucks out"), number(trucksOut(day)), day.fleets.map(fleet => `${fleet.fleet} ${fleet.used}/${fleet.trucks}`).join(" · ")],
    [
      pollutionTitle(t("Pollution")),
      number(day.pollution),
      day.gridPollution ? t("Diesel litres, treatment and the grid") : t("Diesel litres plus treatment"),
    ],
    ...only(day.kwh != null, [t("Electricity"), kwh(day.kwh), lowestCharge(day)]),
    [moneyTitle(t("Subsidy")), number(day.subsidy), t("Rebates plus bonuses, less diesel charges")],
    [profitTitle(day), number(day.profit), day.profitBound == null ? "" : t("No plan earns over {0}", number(Math.ceil(day.profitBound)))],
  ]);

export const intervals = (day, count) =>
  Array.from({ length: count }, (_, at) => clockAt(day, Date.parse(day.shiftStart) + at * day.intervalMinutes * 60_000));

function describe(change, label) {
  const [site, from] = [label(change.subject), clock(change.from)];
  switch (change.kind) {
    case "breakdown":
      return t("{0} broke down at {1}.", change.subject, from);
    case "closure":
      return change.until ? t("{0} is closed from {1} to {2}.", site, from, clock(change.until)) : t("{0} is closed from {1}.", site, from);
    case "ban":
      return t("New ban, for legs that leave from {0} on: {1}", clock(change.plannedAt), describeBan(change.ban));
    case "slowdown":
      return change.until
        ? t("Driving takes {0} times as long from {1} to {2}.", change.factor, from, clock(change.until))
        : t("Driving takes {0} times as long from {1} on.", change.factor, from);
    case "pin":
    case "edit":
      return t("The orders of {0} are pinned.", change.subject);
    default:
      return change.tonnesReported == null
        ? t("From {0}, {1} has {2} of {3} for the day.", from, site, tonnes(change.tonnes), material(change.material))
        : t("{0} was cut to {1}, but {2} had been moved already.", site, tonnes(change.tonnesReported), tonnes(change.tonnes));
  }
}

export const disruptions = (day, label) => html`<ul>${day.disruptions.map(change => html`<li>${describe(change, label)}</li>`)}</ul>`;

// An unserved reason has the form "limit: detail". A carrier is told the limit alone, which this table puts into words.
const limits = () =>
  new Map(
    Object.entries({
      "too few trucks": t("Too few trucks. Add trucks, or lengthen the shift."),
      bays: t("Too few bays. Add bays, or widen the open hours."),
      "bays and hours": t("Too few bays. Add bays, or widen the open hours."),
      hours: t("A site is closed during the shift."),
      "no facility": t("No facility takes this material."),
      "no road": t("A road is missing."),
      "no supply": t("No site has more of this material."),
      "intake limit": t("A facility is at its daily limit."),
      "shift or roads": t("No truck can make the trip within the shift."),
      carrier: t("The carrier that may load there has no suitable truck."),
      carries: t("No fleet carries this material."),
      ban: t("Bans keep trucks away. Shorten a ban, or add trucks that it does not cover."),
      battery: t("Batteries do not last. Add a charger, or trucks with more range."),
      "service time": t("Service takes too long for the shift or the open hours."),
      breaks: t("No trip leaves room for the driver's breaks."),
      traffic: t("Traffic makes every trip too slow."),
      closure: t("A site has closed. Move the rest on another day."),
      time: t("Too little of the shift is left."),
    }),
  );

const reason = text => limits().get(text) ?? message(text);

function arrivals(day, sites) {
  const kinds = kindsAmong(sites).map(kind => [kind, sites.filter(site => site.kind === kind)]).filter(([, all]) => all.length);
  const labels = intervals(day, kinds[0]?.[1][0].bays.length ?? 0);
  return chart(
    t("Arrivals through the shift"),
    "bar",
    {
      labels,
      datasets: kinds.map(([kind, all]) =>
        series(
          word(kind),
          labels.map((_, at) => all.reduce((sum, site) => sum + site.arrivals[at], 0)),
          kind,
        ),
      ),
    },
    {
      scales: {
        x: { stacked: true, grid: { display: false }, ticks: { maxTicksLimit: 11 } },
        y: axis(t("Trucks"), { stacked: true, ticks: { precision: 0 } }),
      },
    },
  );
}

const carriers = day =>
  day.carriers.length < 2
    ? nothing
    : card(
        t("By carrier"),
        table(
          [
            [t("Carrier"), row => carrier(row.carrier), "loose"],
            [t("Trucks out"), row => number(row.trucks), "number"],
            [t("Tonnes"), row => number(row.hauledTonnes), "number"],
            [pollutionTitle(t("Pollution")), row => number(row.pollution), "number roomy"],
            [moneyTitle(t("Fees")), row => number(row.fees), "number roomy"],
            [moneyTitle(t("Subsidy")), row => number(row.subsidy), "number"],
            [moneyTitle(t("Profit")), row => number(row.profit), "number"],
          ],
          day.carriers,
        ),
      );

export async function unservedCard({ day, label, path, query, to }) {
  const unserved = day.unservedTonnes ? await get(`${path}/unserved`, { offset: query.unserved }) : null;
  const columns = [
    [t("Site"), row => html`<a href=${to("site", { id: row.site })}>${label(row.site)}</a>`],
    [t("Material"), row => material(row.material)],
    [t("Tonnes"), row => number(row.tonnes, 2), "number"],
    [t("Reason"), row => reason(row.reason)],
  ];
  return unserved ? card(t("Unserved loads"), html`${table(columns, unserved.items, { stacked: true })}${pager(unserved, "unserved")}`) : nothing;
}

export default async function (context) {
  const { day, detail, sites, label, path, to } = context;
  const file = name => url(`${path}/files/${name}`);
  return html`
    ${
      day.replannedAt
        ? notice(html`<b>${t("Replanned at {0}.", clock(day.replannedAt))}</b>
      <a href=${to("changes")}>${t("See whose orders changed")}</a>${disruptions(day, label)}`)
        : nothing
    }
    ${
      day.proposesScheme
        ? notice(html`${t("A new scheme was proposed for this day. These orders follow the one that was in force.")}
      <a href=${to("fees")}>${t("See the proposal")}</a>`)
        : nothing
    }
    ${
      day.fallbackReason
        ? notice(html`${t("Fee design was given up, so these orders follow the scheme in force.")}
      ${message(day.fallbackReason)}`)
        : nothing
    }
    ${headline(day)}
    ${await unservedCard(context)}
    ${carriers(day)}
    ${day.bans.length ? card(t("Bans"), banList(day.bans.map(describeBan))) : nothing}
    ${card(t("Arrivals through the shift"), arrivals(day, sites))}
    ${card(
      t("To hand on"),
      html`
      <p class="row" ?hidden=${detail.run.kind === "preview"}>
        <a class="button" target="_blank" href=${url(`${path}/order-sheets`, { lang: language })}>${t("Order sheets")}</a>
        <a class="button" target="_blank" href=${url(`${path}/arrival-lists`, { lang: language })}>${t("Arrivals lists")}</a>
        <a class="button" href=${file("dispatch.xlsx")}>${t("Workbook")}</a>
        ${session.carrier ? nothing : reportLink(detail.run.id)}
      </p>
      <p class="files">${detail.files.filter(name => /\.(csv|json)$/.test(name)).map(name => html`<a href=${file(name)}>${name}</a> `)}</p>
      ${day.distances === "coordinates" ? hint(t("Distances are estimated from coordinates.")) : nothing}
      ${day.notes.slice(0, 20).map(note => hint(message(note)))}`,
    )}`;
}
