import { get, hasRole, post, session, url } from "../api.js";
import { refresh } from "../route.js";
import { html, nothing, action, badge, card, filter, hint, notice, only, pager, search, table } from "../parts.js";
import { t, clock, kwh, language, material, number, word } from "../words.js";
import { chargeLeft, describeBreak, describeDiversion, describeWait, legStyle, task, timeline } from "./timeline.js";

export function status(truck) {
  if (truck.brokeDownAt) return badge("failed", t("Broken down"));
  if (truck.strandedAt) return badge("failed", t("Cannot get home"));
  return truck.change ? badge(truck.change) : nothing;
}

export async function trucks(context) {
  const { day, sites, label, path, query, to } = context;
  const { offset, ...wanted } = query;
  const page = await get(`${path}/trucks`, { ...wanted, offset });
  const any = ["", t("All")];
  return html`
    <section class="card">
      <div class="row">
        ${search(day.hasDrivers ? t("Truck, driver or site") : t("Truck or site"))}
        ${filter(t("Fleet"), "fleet", [any, ...day.fleets.map(fleet => [fleet.fleet, fleet.fleet])])}
        ${filter(t("Site"), "site", [any, ...sites.filter(site => site.kind !== "depot").map(site => [site.id, label(site.id)])])}
        ${day.materials.length > 1 ? filter(t("Material"), "material", [any, ...day.materials.map(name => [name, name])]) : nothing}
        ${day.replannedAt ? filter(t("Orders"), "changed", [any, ["true", t("Changed")], ["false", t("Unchanged")]]) : nothing}
        <a class="button" target="_blank" ?hidden=${context.detail.run.kind === "preview"}
          href=${url(`${path}/order-sheets`, { ...wanted, lang: language })}
          >${t("Print their sheets ({0})", number(page.total))}</a>
      </div>
      ${
        page.total
          ? timeline(
              context,
              page.items.map(truck => ({
                truck,
                name: html`<a href=${to("truck", { name: truck.truck })}>${truck.truck}</a>
                  ${truck.driver ? html`<span class="hint">${truck.driver}</span>` : nothing} ${status(truck)}`,
              })),
            )
          : hint(t("No truck matches."))
      }
      ${pager(page)}
    </section>`;
}

function particulars({ driver, phone, carrier, batteryKwh, holds }) {
  const facts = [
    ...only(driver, t("Driver: {0}", driver)),
    ...only(phone, t("Phone: {0}", phone)),
    ...only(carrier, t("Carrier: {0}", carrier)),
    ...only(batteryKwh, t("Battery: {0}", kwh(batteryKwh))),
    ...only(holds, t("Still on board: {0}", material(holds))),
  ];
  return facts.length ? html`<p>${facts.join(" · ")}</p>` : nothing;
}

function legsAndRemarks(truck, label) {
  const { legs, breaks } = truck;
  const before = leg => [describeWait(leg, truck, label), describeDiversion(leg, label)].filter(Boolean).map(remark => ({ remark }));
  const breaksAfter = leg => breaks.filter(rest => (rest.afterLeg ?? 0) === leg).map(rest => ({ remark: describeBreak(rest, label) }));
  return [...breaksAfter(0), ...legs.flatMap(leg => [...before(leg), leg, ...breaksAfter(leg.leg)])];
}

const loopbackHint = address =>
  /^(localhost|127\.[\d.]+|\[::1\])$/.test(new URL(address).hostname)
    ? hint(t("This link works only on this computer. Set Cw:PublicUrl to an address that phones can reach."))
    : nothing;

function revocation(path, name) {
  const revoke = async () => {
    if (!confirm(t("Revoke the link of {0}? The code on its printed sheets stops working.", name))) return nothing;
    await post(`${path}/driver-links/revocations`, { truck: name });
    refresh();
    return notice(t("The old link of {0} no longer works. Print its sheet again, or send the driver the new link.", name), "good");
  };
  return action(t("Revoke the link"), revoke);
}

export async function truck(context) {
  const { day, detail, label, path, query, to, canReplan } = context;
  const isPreview = detail.run.kind === "preview";
  const [found] = (await get(`${path}/trucks`, { truck: query.name || "?" })).items;
  const [link] = found && hasRole("dispatcher") ? (await get(`${path}/driver-links`, { truck: found.truck })).items : [];
  return !found
    ? notice(t("That truck has no orders."))
    : card(
        html`${found.truck} ${badge(found.power)} ${status(found)}`,
        html`
    ${particulars(found)}
    ${timeline(context, [{ truck: found, name: word(found.power) }])}
    ${table(
      [
        ["#", leg => leg.leg, "number"],
        [t("Leave"), leg => clock(leg.depart), "whole"],
        [t("From"), leg => label(leg.from), "roomy"],
        [t("Drive to"), leg => html`<a href=${leg.goesHome ? nothing : to("site", { id: leg.to })}>${label(leg.to)}</a>`],
        [t("Arrive"), leg => clock(leg.arrive), "whole"],
        [t("Task"), task],
        ...only(found.batteryKwh, [t("Charge left"), chargeLeft, "number charge"]),
      ],
      legsAndRemarks(found, label),
      { styleOf: legStyle(day) },
    )}
    <p class="row">
      <a class="button primary" target="_blank" ?hidden=${isPreview} href=${url(`${path}/order-sheets`, { truck: found.truck, lang: language })}
        >${t("Order sheet")}</a>
      ${link ? html`<a class="button" target="_blank" href=${link.url}>${t("Driver's page")}</a>` : nothing}
      ${canReplan && !found.brokeDownAt
        ? html`<a class="button" href=${to("replan", { truck: found.truck })}>${t("Report a breakdown")}</a>
          <a class="button" ?hidden=${session.carrier || detail.run.isStudy} href=${to("edit", { truck: found.truck })}>${t("Edit by hand")}</a>`
        : nothing}
    </p>
    ${link ? [revocation(path, found.truck), loopbackHint(link.url)] : nothing}`,
      );
}
