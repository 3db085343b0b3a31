import { html, nothing, hint, notice } from "../parts.js";
import { t, clock, clockAt, language } from "../words.js";
import { chargeLeft, describeBreak, task as describeTask } from "../pages/timeline.js";
import { withUnsent } from "./progress.js";

/** @import { Content } from "../parts.js" */
/** @import { Saved } from "./storage.js" */
/** @import { Refusal, Status, TapDetails, startSync } from "./sync.js" */

/**
 * What the parts of the page draw from. Only `present` and `dayPage` may meet a day with no orders.
 * @typedef {object} View
 * @property {ReturnType<typeof withUnsent> & { orders: TruckDay }} day
 * @property {DriverReportRequest[]} queue
 * @property {number} now The server's time.
 * @property {() => void} redraw
 * @property {(id: string) => DriverSite} site
 * @property {(id: string) => string} label
 * @property {(task: DriverTask) => TruckLeg} legOf
 * @property {(done: Tap) => string} timeOf
 * @property {(name: string, style: string, kind: ReportKind, details?: TapDetails) => Content} button
 */

// Buttons rest for this long after a tap. A double tap would otherwise land on the button that has just replaced the first.
const PAUSE = 700;

let isAskingAboutBreakdown = false;
let isPaused = false;

/**
 * @param {DriverTask} task
 * @param {TruckLeg} leg
 */
function doneLabel(task, leg) {
  /** @type {Partial<Record<ReportKind, string>>} */
  const labels = { load: t("Loaded"), drop: t("Unloaded") };
  return labels[task.kind] ?? (leg.goesHome ? t("Back at the depot") : t("Done here"));
}

function switchLanguage() {
  localStorage.language = language === "zh" ? "en" : "zh";
  location.reload();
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
function connection({ failure, refusal }, unsent) {
  const waiting = unsent ? t("Taps waiting to be sent: {0}", unsent) : t("These are the last orders that came.");
  return html`
    ${failure ? notice(html`<b>${t("No connection.")}</b> ${waiting}`) : nothing}
    ${refusal ? refused(refusal) : nothing}`;
}

/** @param {View} view */
function acceptance({ day, button }) {
  return html`
    ${day.hasAcceptedOthers ? notice(html`<b>${t("Your orders have changed.")}</b> ${t("Read them, and accept them again.")}`, "bad") : nothing}
    ${button(day.hasAcceptedOthers ? t("Accept the new orders") : t("Accept the orders"), "primary large", "accept")}`;
}

/** @param {View} view */
function nextLeg({ day, now, button, legOf, site, label }) {
  const leg = legOf(day.next);
  const { navigationUrl } = site(leg.to);
  const breaks = day.orders.breaks.filter(rest => [leg.leg - 1, leg.leg].includes(rest.afterLeg ?? 0) && Date.parse(rest.until) > now);
  const mark = () =>
    now < Date.parse(day.marksOpenAt)
      ? hint(t("You can mark stops from {0} on {1}.", clock(day.marksOpenAt), day.marksOpenAt.slice(0, 10)))
      : button(doneLabel(day.next, leg), "primary large", day.next.kind, { leg: leg.leg });
  return html`
    <section class="card next">
      ${hint(t("Leg {0} of {1}", leg.leg, day.orders.legs.length))}
      <h2>${label(leg.to)}</h2>
      <p class="task">${describeTask(leg)}</p>
      <dl>
        <div><dt>${t("Leave")}</dt><dd>${clock(leg.depart)}</dd></div>
        <div><dt>${t("Arrive")}</dt><dd>${clock(leg.arrive)}</dd></div>
      </dl>
      ${leg.kwhLeft == null ? nothing : hint(`${t("Charge left")} ${chargeLeft(leg)}`)}
      ${breaks.map(rest => html`<p class="rest">${describeBreak(rest, label)}</p>`)}
      ${navigationUrl ? html`<a class="button large" target="_blank" rel="noreferrer" href=${navigationUrl}>${t("Navigate")}</a>` : nothing}
      ${day.isAccepted ? mark() : nothing}
    </section>`;
}

/** @param {View} view */
function lastMark({ day, button, legOf, label, timeOf }) {
  const [leg, done] = [legOf(day.last), /** @type {Tap} */ (day.last.done)];
  return html`
    <p class="last">
      <span>✓ ${doneLabel(day.last, leg)} · ${label(leg.to)} · ${timeOf(done)}</span>
      ${button(t("Undo"), "", "undo", { undoes: done.id })}
    </p>`;
}

/** @param {View} view */
function allLegs({ day, now, button, label, timeOf }) {
  const mayMark = day.isAccepted && !day.orders.brokeDownAt && now >= Date.parse(day.marksOpenAt);

  /** @param {number} leg */
  const breaksAfter = leg =>
    day.orders.breaks.filter(rest => (rest.afterLeg ?? 0) === leg).map(rest => html`<li class="rest">${describeBreak(rest, label)}</li>`);

  /** @type {(task: DriverTask, leg: TruckLeg) => Content} */
  const mark = (task, leg) => {
    if (!mayMark) return task.done ? html`<span>✓ ${timeOf(task.done)}</span>` : nothing;
    return task.done
      ? button(`✓ ${timeOf(task.done)} · ${t("Undo")}`, "", "undo", { undoes: task.done.id })
      : button(t("Mark: {0}", doneLabel(task, leg)), "", task.kind, { leg: leg.leg });
  };
  return html`
    <details class="card" ?open=${!day.isAccepted}>
      <summary>${t("The whole day")}</summary>
      ${hint(t("Start from {0}.", label(day.orders.legs[0].from)))}
      <ol>
        ${breaksAfter(0)}
        ${day.orders.legs.map(
          leg => html`
          <li class=${leg.isNew ? "new" : ""}>
            <time>${clock(leg.depart)}–${clock(leg.arrive)}</time>
            <div><b>${label(leg.to)}</b><br>${describeTask(leg)}</div>
            <div class="marks">${day.tasks.filter(task => task.leg === leg.leg).map(task => mark(task, leg))}</div>
          </li>
          ${breaksAfter(leg.leg)}`,
        )}
      </ol>
    </details>`;
}

/** @param {View} view */
function breakdownQuestion({ button, redraw }) {
  /** @param {boolean} isAsking */
  const ask = isAsking => () => {
    isAskingAboutBreakdown = isAsking;
    redraw();
  };
  return isAskingAboutBreakdown
    ? html`
    <section class="card">
      <h2>${t("Can the truck drive no more today?")}</h2>
      <p>${t("Mark first what you have unloaded. Other trucks take over the rest.")}</p>
      <button class="large" @click=${ask(false)}>${t("Cancel")}</button>
      ${button(t("Yes, it has broken down"), "danger large", "breakdown")}
    </section>`
    : html`<button class="warning large" @click=${ask(true)}>${t("Report a breakdown")}</button>`;
}

/**
 * @param {View} view
 * @param {Tap} breakdown
 */
function reportedBreakdown({ queue, button, timeOf }, breakdown) {
  const isSent = !queue.some(report => report.id === breakdown.id);
  const state = isSent ? t("The dispatcher has your report.") : t("It has not been sent yet. Call the dispatcher if you can.");
  return html`
    ${notice(html`<b>${t("You reported a breakdown at {0}.", timeOf(breakdown))}</b> ${state}`, "bad")}
    ${button(t("Take the report back"), "large", "undo", { undoes: breakdown.id })}`;
}

/**
 * What the driver must do now.
 * @param {View} view
 */
function present(view) {
  const { day, label } = view;
  if (!day.orders) return notice(t("This truck has no orders now."));
  if (day.orders.brokeDownAt) return notice(t("Broke down at {0}. There are no further orders.", clock(day.orders.brokeDownAt)), "bad");
  if (day.breakdown) return reportedBreakdown(view, day.breakdown);
  const { legs, strandedAt } = day.orders;
  return html`
    ${day.isAccepted ? nothing : acceptance(view)}
    ${legs.length ? nothing : notice(t("Stay at the depot."))}
    ${strandedAt ? notice(t("This truck cannot get home. Stay at {0}, and call the dispatcher.", label(strandedAt)), "bad") : nothing}
    ${day.next ? nextLeg(view) : legs.length && !strandedAt ? notice(t("Your day is done."), "good") : nothing}
    ${day.last ? lastMark(view) : nothing}
    ${breakdownQuestion(view)}`;
}

/**
 * @param {Saved & { day: DriverDay }} saved
 * @param {ReturnType<typeof startSync>} sync
 * @param {() => void} redraw
 */
function dayPage(saved, sync, redraw) {
  const day = /** @type {View["day"]} */ (withUnsent(saved));

  /** @param {string} id */
  const site = id => /** @type {DriverSite} */ (day.sites.find(each => each.id === id));

  /** @type {(kind: ReportKind, details?: TapDetails) => () => void} */
  const tap = (kind, details) => () => {
    [isPaused, isAskingAboutBreakdown] = [true, false];
    sync.tap(kind, details);
    setTimeout(() => {
      isPaused = false;
      redraw();
    }, PAUSE);
  };

  /** @type {View} */
  const view = {
    day,
    site,
    redraw,
    queue: saved.queue,
    now: Date.now() + saved.clockOffset,
    label: id => site(id).label,
    legOf: task => /** @type {TruckLeg} */ (day.orders.legs.find(leg => leg.leg === task.leg)),
    timeOf: done => clockAt(day, Date.parse(done.at)),
    button: (name, style, kind, details) => html`<button class=${style} ?disabled=${isPaused} @click=${tap(kind, details)}>${name}</button>`,
  };
  return html`${connection(sync.status, saved.queue.length)}${present(view)}${day.orders?.legs.length ? allLegs(view) : nothing}`;
}

/**
 * @param {Saved} saved
 * @param {ReturnType<typeof startSync>} sync
 * @param {() => void} redraw
 */
export function page(saved, sync, redraw) {
  const { day } = saved;
  const { failure } = sync.status;
  const deadLink = { 401: t("This link is not valid. Scan the code on your order sheet."), 410: t("This link has expired.") }[failure?.status ?? 0];
  const waiting = () => (failure ? notice(t("No connection.")) : hint(t("Working…")));
  return html`
    <div class="top">
      <div><h1>${day?.truck ?? "CwPipeline"}</h1>${hint([day?.date, day?.orders?.driver].filter(Boolean).join(" · "))}</div>
      <button @click=${switchLanguage}>${language === "zh" ? "English" : "中文"}</button>
    </div>
    ${deadLink ? notice(deadLink, "bad") : day ? dayPage({ ...saved, day }, sync, redraw) : waiting()}`;
}
