import { get, url } from "../api.js";
import { html, nothing, badge, card, filter, hint, message, notice, only, pager, table, tiles } from "../parts.js";
import { t, clock, language, material, money, moneyTitle, number, pollutionTitle, signed, word } from "../words.js";
import { banList, describeBan } from "./bans.js";
import { disruptions, profitTitle, trucksOut, unservedCard } from "./overview.js";
import { callList } from "./preview.js";
import { status } from "./trucks.js";
import { timeline } from "./timeline.js";

const difference = (name, before, after, isBad) => [name, signed(after - before), `${number(before)} → ${number(after)}`, isBad ? "bad" : ""];

function banChanges(before, after) {
  const [old, current] = [before, after].map(day => [...day.bans, ...day.disruptions.flatMap(change => change.ban ?? [])].map(describeBan));
  const lines = [
    ...current.filter(ban => !old.includes(ban)).map(ban => html`${badge("added")} ${ban}`),
    ...old.filter(ban => !current.includes(ban)).map(ban => html`${badge("withdrawn", t("Lifted"))} ${ban}`),
  ];
  return lines.length ? card(t("Bans"), banList(lines)) : nothing;
}

function offTheirOrders({ progress }) {
  const names = progress.slice(0, 20).map(entry => entry.truck).join(", ") + (progress.length > 20 ? ", …" : "");
  return progress.length ? html`<p>${t("Planned from where they really were: {0}", names)}</p>` : nothing;
}

export default async function (context) {
  const {
    id,
    day,
    detail: { run, revisions },
    label,
    path,
    query,
    to,
  } = context;
  const own = revisions.find(each => each.runId === id);
  const others = revisions.filter(each => each.state === "completed" && each !== own);
  const against = query.against ?? run.earlierRun ?? others.findLast(each => each.revision < own?.revision)?.runId ?? others[0]?.runId;
  if (!against) {
    return notice(t("There is no other revision to compare with."));
  }

  const [{ before, after, demand, rates, changedTrucks, unchangedTrucks }, page] = await Promise.all([
    get(`${path}/changes`, { against }),
    get(`${path}/changes/trucks`, { against, offset: query.offset, limit: 25 }),
  ]);
  const rows = page.items.flatMap(change => [
    {
      truck: change.after,
      name: html`<a href=${to("truck", { name: change.truck })}>${change.truck}</a>
        ${change.after?.brokeDownAt || change.after?.strandedAt ? status(change.after) : badge(change.kind)}`,
    },
    ...(change.before?.legs.length ? [{ truck: change.before, isFaint: true, name: t("before; differs from {0}", clock(change.fromTime)) }] : []),
  ]);
  return html`
    ${
      others.length
        ? html`<div class="row">${filter(
            t("Compared with"),
            "against",
            others.map(each => [each.runId, `${t("revision {0}", each.revision)} · ${word(each.cause)}`]),
            against,
          )}</div>`
        : nothing
    }
    ${
      day.replannedAt
        ? notice(html`<b>${t("Replanned at {0}.", clock(day.replannedAt))}</b>${disruptions(day, label)}${offTheirOrders(day)}
          ${day.notes.slice(0, 20).map(note => hint(message(note)))}`)
        : nothing
    }
    ${day.replannedAt && against === run.earlierRun ? await callList(context) : nothing}
    ${await unservedCard(context)}
    ${tiles([
      [t("Trucks with new orders"), number(changedTrucks), t("Unchanged: {0}", number(unchangedTrucks))],
      difference(t("Unserved tonnes"), before.unservedTonnes, after.unservedTonnes, after.unservedTonnes > before.unservedTonnes),
      difference(t("Trucks out"), trucksOut(before), trucksOut(after)),
      difference(pollutionTitle(t("Pollution")), before.pollution, after.pollution),
      ...only(after.kwh != null, difference(t("Electricity, kWh"), before.kwh ?? 0, after.kwh ?? 0)),
      difference(moneyTitle(t("Subsidy")), before.subsidy, after.subsidy),
      difference(profitTitle(after), before.profit, after.profit),
    ])}
    ${banChanges(before, after)}
    ${
      !page.total
        ? nothing
        : card(
            t("Whose orders changed, the most urgent first"),
            html`
      ${timeline(context, rows)}${pager(page)}
      ${
        run.kind === "replan" && against === run.earlierRun
          ? html`<a class="button primary" target="_blank"
        href=${url(`${path}/order-sheets`, { changed: true, lang: language })}>${t("Print their sheets")}</a>`
          : nothing
      }`,
          )
    }
    ${
      !demand.length
        ? nothing
        : card(
            t("Demand"),
            table(
              [
                [t("Site"), row => label(row.site)],
                [t("Material"), row => material(row.material)],
                [t("Before"), row => number(row.before, 2), "number"],
                [t("After"), row => number(row.after, 2), "number"],
              ],
              demand,
            ),
          )
    }
    ${
      !rates.length
        ? nothing
        : card(
            t("Fees"),
            table(
              [
                [t("Facility"), row => (row.facility ? label(row.facility) : word(row.kind))],
                [t("Fleet"), row => row.fleet],
                [t("Material"), row => material(row.material), "roomy"],
                [moneyTitle(t("Before")), row => money(row.before), "number"],
                [moneyTitle(t("After")), row => money(row.after), "number"],
              ],
              rates,
            ),
          )
    }`;
}
