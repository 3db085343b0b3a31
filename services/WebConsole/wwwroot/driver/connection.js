// What the page says when the server cannot be reached, or refuses the link or a tap.
import { html, nothing, notice } from "../parts.js";
import { t, clockAt } from "../words.js";
import { timeOfTap } from "./clock.js";

/** @import { Failure } from "../parts.js" */
/** @import { QueuedTap, Saved } from "./storage.js" */
/** @import { Refusal, Status } from "./sync.js" */

/** @param {Failure} failure */
export function describeFailure({ status }) {
  if (!status) return t("No connection.");
  if (status === 403) return t("The server refuses this phone. Call the dispatcher.");
  if (status === 404) return t("The server cannot find your orders. Call the dispatcher.");
  if (status === 429) return t("The server is busy. This page tries again by itself.");
  return t("The server has a problem. This page tries again by itself. If it lasts, call the dispatcher.");
}

/** @param {Refusal} refusal */
function refused({ kind, error }) {
  const isReplanned = kind === "undo" && error.status === 409;
  const reason = isReplanned ? t("The day has been replanned without this truck. Call the dispatcher.") : error.message;
  return notice(html`<b>${t("A tap was not accepted.")}</b> ${reason}`, "bad");
}

/**
 * @param {Status} status
 * @param {number} unsent
 */
export function connection({ failure, refusal }, unsent) {
  const waiting = unsent ? t("Taps waiting to be sent: {0}", unsent) : t("These are the last orders that came.");
  return html`
    ${failure ? notice(html`<b>${describeFailure(failure)}</b> ${waiting}`) : nothing}
    ${refusal ? refused(refusal) : nothing}`;
}

/**
 * @param {QueuedTap} tap
 * @param {Saved & { day: DriverDay }} saved
 */
function describeTap(tap, saved) {
  const { day } = saved;
  const name = {
    accept: t("Accept the orders"),
    decline: t("Decline the orders"),
    load: t("Loaded"),
    drop: t("Unloaded"),
    stop: t("Done here"),
    late: t("{0} min late", tap.minutes),
    turnedAway: t("Turned away"),
    breakdown: t("Breakdown"),
    undo: t("Undo"),
  }[tap.kind];
  const stop = tap.runId === day.runId ? day.orders?.legs.find(leg => leg.leg === tap.leg)?.to : null;
  return [clockAt(day, timeOfTap(tap, saved)), name, day.sites.find(site => site.id === stop)?.label].filter(Boolean).join(" · ");
}

/**
 * Says what to do about a link that will not work again, and lists the taps that it can no longer send. Null for any other link.
 * @param {Status} status
 * @param {Saved} saved
 */
export function deadLink({ failure }, saved) {
  const { day, queue } = saved;
  const reason = { 401: t("This link is not valid, or has been revoked."), 410: t("This link has expired.") }[failure?.status ?? 0];
  const unsent = day && queue.map(tap => html`<li>${describeTap(tap, { ...saved, day })}</li>`);
  return reason
    ? html`
      ${notice(html`<b>${reason}</b> ${t("Scan the code on your newest order sheet, or ask the dispatcher for a new link.")}`, "bad")}
      ${unsent?.length
        ? html`<section class="card"><h2>${t("These taps were not sent. Tell the dispatcher.")}</h2><ul>${unsent}</ul></section>`
        : nothing}`
    : null;
}
