import { html, nothing, hint, notice } from "../parts.js";
import { t, clock, clockAt, language } from "../words.js";
import { chargeLeft, describeBreak, describeDiversion, describeWait, task as describeTask } from "../pages/timeline.js";
import { serverNow } from "./clock.js";
import { connection, deadLink, describeFailure } from "./connection.js";
import { withUnsent } from "./progress.js";
import { questions, reportedBreakdown, standingReports } from "./troubles.js";

/** @import { Content } from "../parts.js" */
/** @import { Saved } from "./storage.js" */
/** @import { TapDetails, startSync } from "./sync.js" */

/**
 * What the parts of the page draw from. Only `present` and `dayPage` may meet a day with no orders.
 * @typedef {object} View
 * @property {ReturnType<typeof withUnsent> & { orders: TruckDay }} day
 * @property {DriverReportRequest[]} queue
 * @property {number} now The server's time.
 * @property {string | null} asked The question that is open.
 * @property {(question: string | null) => () => void} ask
 * @property {(id: string) => DriverSite} site
 * @property {(id: string) => string} label
 * @property {(stop: { leg: number }) => TruckLeg} legOf
 * @property {(done: Tap) => string} timeOf
 * @property {(name: string, style: string, kind: ReportKind, details?: TapDetails) => Content} button
 */

// Buttons rest for this long after a tap. A double tap would otherwise land on the button that has just replaced the first.
const PAUSE = 700;

/** @type {string | null} */
let asked = null;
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

/** @param {View} view */
function acceptance({ day, button }) {
  const again = day.hasAcceptedOthers ? t("Read them, and accept them again.") : "";
  const hasChanged = !day.decline && (day.hasAcceptedOthers || day.changedInRevision);
  return html`
    ${hasChanged ? notice(html`<b>${t("Your orders have changed.")}</b> ${replacement(day)} ${again}`, "bad") : nothing}
    ${button(day.hasAcceptedOthers ? t("Accept the new orders") : t("Accept the orders"), "primary large", "accept")}`;
}

/** @param {DriverDay} day */
const replacement = ({ changedInRevision }) =>
  changedInRevision ? t("These orders replace any sheet from before revision {0}.", changedInRevision) : "";

/** @type {(tag: "p" | "li", style: string, text: string | null) => Content} */
const line = (tag, style, text) => (!text ? nothing : tag === "p" ? html`<p class=${style}>${text}</p>` : html`<li class=${style}>${text}</li>`);

/** @param {View} view */
function nextLeg({ day, now, button, legOf, site, label }) {
  const leg = legOf(day.next);
  const { navigationUrl } = site(leg.to);
  const breaks = day.orders.breaks.filter(rest => [leg.leg - 1, leg.leg].includes(rest.afterLeg ?? 0) && Date.parse(rest.until) > now);
  const isOnItsWay = day.last?.leg !== leg.leg;
  const mark = () =>
    now < Date.parse(day.marksOpenAt)
      ? hint(t("You can mark stops from {0} on {1}.", clock(day.marksOpenAt), day.marksOpenAt.slice(0, 10)))
      : button(doneLabel(day.next, leg), "primary large", day.next.kind, { leg: leg.leg });
  return html`
    <section class="card next">
      ${hint(t("Leg {0} of {1}", leg.leg, day.orders.legs.length))}
      ${isOnItsWay ? line("p", "diversion", describeDiversion(leg, label)) : nothing}
      <h2>${label(leg.to)}</h2>
      <p class="task">${describeTask(leg)}</p>
      <dl>
        <div><dt>${t("Leave")}</dt><dd>${clock(leg.depart)}</dd></div>
        <div><dt>${t("Arrive")}</dt><dd>${clock(leg.arrive)}</dd></div>
      </dl>
      ${leg.kwhLeft == null ? nothing : hint(`${t("Charge left")} ${chargeLeft(leg)}`)}
      ${breaks.map(rest => html`<p class="rest">${describeBreak(rest, label)}</p>`)}
      ${isOnItsWay && now < Date.parse(leg.depart) ? line("p", "wait", describeWait(leg, day.orders, label)) : nothing}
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
          ${line("li", "wait", describeWait(leg, day.orders, label))}
          ${line("li", "diversion", describeDiversion(leg, label))}
          <li class="leg ${leg.isNew ? "new" : ""}">
            <time>${clock(leg.depart)}–${clock(leg.arrive)}</time>
            <div><b>${label(leg.to)}</b><br>${describeTask(leg)}</div>
            <div class="marks">${day.tasks.filter(task => task.leg === leg.leg).map(task => mark(task, leg))}</div>
          </li>
          ${breaksAfter(leg.leg)}`,
        )}
      </ol>
    </details>`;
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
    ${standingReports(view)}
    ${!day.isAccepted ? acceptance(view) : day.changedInRevision ? hint(replacement(day)) : nothing}
    ${legs.length ? nothing : notice(t("Stay at the depot."))}
    ${strandedAt ? notice(t("This truck cannot get home. Stay at {0}, and call the dispatcher.", label(strandedAt)), "bad") : nothing}
    ${day.next ? nextLeg(view) : legs.length && !strandedAt ? notice(t("Your day is done."), "good") : nothing}
    ${day.last ? lastMark(view) : nothing}
    ${questions(view)}`;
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
    [isPaused, asked] = [true, null];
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
    asked,
    ask: question => () => {
      asked = question;
      redraw();
    },
    queue: saved.queue,
    now: serverNow(saved),
    label: id => site(id).label,
    legOf: stop => /** @type {TruckLeg} */ (day.orders.legs.find(leg => leg.leg === stop.leg)),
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
  const waiting = () => (failure ? notice(describeFailure(failure)) : hint(t("Working…")));
  const particulars = [day?.date, day?.revision && t("revision {0}", day.revision), day?.orders?.driver];
  return html`
    <div class="top">
      <div><h1>${day?.truck ?? "CwPipeline"}</h1>${hint(particulars.filter(Boolean).join(" · "))}</div>
      <button @click=${switchLanguage}>${language === "zh" ? "English" : "中文"}</button>
    </div>
    ${deadLink(sync.status, saved) ?? (day ? dayPage({ ...saved, day }, sync, redraw) : waiting())}`;
}
