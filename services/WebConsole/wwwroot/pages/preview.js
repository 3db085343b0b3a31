import { get, hasRole, post } from "../api.js";
import { go, link } from "../route.js";
import { html, nothing, action, badge, card, hint, notice, pager, table } from "../parts.js";
import { t, clock } from "../words.js";

/** Starts a preview or a replan, and opens what it changes. */
export async function startRun(path, request) {
  go(`run/${(await post(path, request)).runId}/changes`);
}

// Only digits and a plus reach the address, and the number stays on one line.
export const phoneLink = ({ phone }) =>
  phone ? html`<a href="tel:${phone.replace(/[^\d+]/g, "")}">${phone.replaceAll(" ", "\u00a0")}</a>` : nothing;

export function strandedNotice({ stranded }, label = site => site) {
  const names = stranded.slice(0, 20).map(each => `${each.truck} (${label(each.site)})`).join(", ") + (stranded.length > 20 ? ", …" : "");
  return stranded.length ? notice(html`<b>${t("Trucks that cannot get home: {0}", stranded.length)}</b><br>${names}`, "bad") : nothing;
}

export function previewBanner({ id, earlierRun }, isOutOfDate) {
  const back = html`<a class="button" href=${link(`run/${earlierRun}`)}>${t("Discard")}</a>`;
  const publish = async () => go(`run/${(await post(`runs/${id}/publication`)).runId}/changes`);
  return isOutOfDate
    ? notice(t("This was a preview. The orders have changed since, so it can no longer be published."))
    : notice(html`
      <p><b>${t("This is a preview. Nothing has gone out.")}</b></p>
      <div class="row choices">${hasRole("dispatcher") ? action(t("Publish these orders"), publish, "primary") : nothing}${back}</div>`);
}

function whatToSay(call, label) {
  if (call.isTurnedAway) {
    return call.divertedTo
      ? html`${badge("failed", t("Diverted"))} ${t("Take the load to {0}.", label(call.divertedTo))}`
      : html`${badge("failed", t("Load on board"))} ${t("No site can take it.")}`;
  }

  return call.isBroken ? badge("failed", t("Broken down"))
    : call.strandedAt ? html`${badge("failed", t("Cannot get home"))} ${t("Stay at {0}.", label(call.strandedAt))}`
    : badge(call.change);
}

/** The drivers who must be told of a replan. */
export async function callList({ day, label, path, query, to }) {
  const calls = await get(`${path}/calls`, { offset: query.calls, limit: 10 });
  const columns = [
    [t("Call by"), call => clock(call.by), "whole"],
    [t("Truck"), call => html`<a href=${to("truck", { name: call.truck })}>${call.truck}</a>`, "loose"],
    ...(day.hasDrivers || calls.items.some(call => call.phone) ? [[t("Driver"), call => html`${call.driver} ${phoneLink(call)}`, "loose"]] : []),
    [t("Orders"), call => whatToSay(call, label), "loose"],
  ];
  return card(
    t("Whom to call, the most urgent first"),
    calls.total ? html`${table(columns, calls.items, { stacked: true })}${pager(calls, "calls")}` : hint(t("Nobody's orders change.")),
  );
}
