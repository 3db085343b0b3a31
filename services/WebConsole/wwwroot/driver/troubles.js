// What a driver reports besides marks: a refusal of the orders, a delay, a turning away and a breakdown.
import { html, nothing, notice } from "../parts.js";
import { t, clock } from "../words.js";

/** @import { Content } from "../parts.js" */
/** @import { View } from "./page.js" */

const DELAYS = [15, 30, 45, 60, 90, 120];

/**
 * A report that stands, with the button that takes it back.
 * @type {(view: View, report: Tap, text: string, tone?: string) => Content}
 */
function standing({ queue, button }, report, text, tone = "bad") {
  const isSent = !queue.some(tap => tap.id === report.id);
  const state = isSent ? t("The dispatcher has your report.") : t("It has not been sent yet. Call the dispatcher if you can.");
  return html`
    ${notice(html`<b>${text}</b> ${state}`, tone)}
    ${button(t("Take the report back"), "large", "undo", { undoes: report.id })}`;
}

/** @type {(view: View, breakdown: Tap) => Content} */
export const reportedBreakdown = (view, breakdown) => standing(view, breakdown, t("You reported a breakdown at {0}.", view.timeOf(breakdown)));

/** @param {View} view */
export function standingReports(view) {
  const { day, label, legOf, timeOf } = view;
  const { decline, turnedAway, late } = day;

  /** @param {StopTap} report */
  const siteOf = report => label(legOf(report).to);

  /** @param {StopTap} report */
  const delay = report =>
    report.expectedAt
      ? t("You are late, and expect to be done at {0} by {1}.", siteOf(report), clock(report.expectedAt))
      : t("You are late for {0}.", siteOf(report));
  return html`
    ${decline ? standing(view, decline, t("You declined these orders at {0}.", timeOf(decline))) : nothing}
    ${turnedAway ? standing(view, turnedAway, t("You were turned away from {0}. Wait there for new orders.", siteOf(turnedAway))) : nothing}
    ${late ? standing(view, late, delay(late), "") : nothing}`;
}

/**
 * A button that opens a question, so that one stray tap alarms nobody.
 * @type {(view: View, name: string, title: string, answers: Content) => Content}
 */
function question({ asked, ask }, name, title, answers) {
  return asked === name
    ? html`<section class="card"><h2>${title}</h2><button class="large" @click=${ask(null)}>${t("Cancel")}</button>${answers}</section>`
    : html`<button class="warning large" @click=${ask(name)}>${name}</button>`;
}

/**
 * Both are about a stop that the truck has still to be served at.
 * @param {View} view
 */
function nextStopQuestions(view) {
  const { day, now, button, label, legOf } = view;
  if (!day.isAccepted || !day.next || day.next.leg === day.last?.leg) return nothing;
  const { leg, to, goesHome, tonnes, turnedAwayFrom } = legOf(day.next);
  const delays = DELAYS.map(minutes => button(t("{0} min", minutes), "", "late", { leg, minutes }));
  const confirmation = button(t("Yes, I was turned away"), "danger large", "turnedAway", { leg });
  const mayBeTurnedAway = !goesHome && !day.turnedAway && now >= Date.parse(day.marksOpenAt) && (tonnes || !turnedAwayFrom);
  return html`
    ${question(view, t("I am late"), t("How much later than planned will you be at {0}?", label(to)), html`<div class="choices">${delays}</div>`)}
    ${mayBeTurnedAway ? question(view, t("I was turned away"), t("Has {0} refused to serve you?", label(to)), confirmation) : nothing}`;
}

/** @param {View} view */
export function questions(view) {
  const { day, button } = view;
  const decline = button(t("Yes, I decline them"), "danger large", "decline");
  const breakdown = html`
    <p>${t("Mark first what you have unloaded. Other trucks take over the rest.")}</p>
    ${button(t("Yes, it has broken down"), "danger large", "breakdown")}`;
  const mayDecline = !day.decline && (day.next || !day.isAccepted);
  return html`
    ${nextStopQuestions(view)}
    ${mayDecline ? question(view, t("Decline the orders"), t("Can you not follow these orders?"), decline) : nothing}
    ${question(view, t("Report a breakdown"), t("Can the truck drive no more today?"), breakdown)}`;
}
