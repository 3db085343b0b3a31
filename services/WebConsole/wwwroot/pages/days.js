import { call, get, hasRole, session } from "../api.js";
import { link, refresh } from "../route.js";
import { html, nothing, action, badge, card, hint, message, only, pager, table } from "../parts.js";
import { t, moment, word } from "../words.js";
import { planNow } from "./day.js";
import { strandedNotice } from "./preview.js";
import { headline } from "./overview.js";
import { progress } from "./progress.js";
import { feedForm } from "./upload.js";

const none = { items: [], total: 0, offset: 0, limit: 1 };
const isStaff = () => hasRole("dispatcher", "approver", "auditor");

// Alerts, studies, feeds and starting a night are the city's business, and not a carrier's.
const isCity = () => isStaff() && !session.carrier;

const mayPlan = night => isCity() && hasRole("dispatcher") && ["scheduled", "failed", "cancelled"].includes(night.state);

/** The card for the date that is under way or comes next: its figures, its progress, or why it has no orders yet. */
async function latestDayCard(night) {
  const detail = night.runId && isStaff() ? await get(`runs/${night.runId}`) : null;
  const state = detail?.run.state ?? night.state;
  const day = state === "completed" && detail ? await get(`runs/${night.runId}/summary`) : null;
  const body =
    day
      ? html`${strandedNotice(day)}${headline(day)}
      <a class="button primary" href=${link(`run/${night.runId}`)}>${t("Open the orders")}</a>`
      : detail?.progress
        ? progress(detail)
        : html`${state === "scheduled" ? hint(t("It will be planned on schedule.")) : hint(message(detail?.run.failure))}
      ${mayPlan({ state }) ? planNow(night.date) : nothing}`;
  return card(html`${night.date} · ${t("revision {0}", night.revision)} ${badge(state)}`, body);
}

function subject({ kind, runId, date }) {
  if (kind.startsWith("tariff-")) {
    return html`<a href=${link(runId ? `tariffs/${runId}` : "tariffs")}>${t("Open the tariff")}</a>`;
  }

  if (["feed-shrank", "orders-out-of-date", "ban-not-applied"].includes(kind)) {
    return html`<a href=${link(`day/${date}`)}>${date}</a>`;
  }

  if (["drivers-to-call", "trucks-stranded"].includes(kind)) {
    return html`<a href=${link(`run/${runId}/changes`)}>${date}</a>`;
  }

  if (["truck-broken-down", "orders-declined", "truck-turned-away", "marks-disagree"].includes(kind)) {
    return html`<a href=${link(`run/${runId}/live`)}>${date}</a>`;
  }

  if (kind === "setup-not-stored") {
    return html`<a href=${link("setup/history")}>${t("History")}</a>`;
  }

  return runId ? html`<a href=${link(`run/${runId}${kind === "approval-wanted" ? "/fees" : ""}`)}>${date}</a>` : date;
}

const alertRows = alerts =>
  alerts.items.map(
    alert => html`
  <div class="notice alert">
    <div>
      <b>${word(alert.kind)}</b>
      ${subject(alert)}
      <p class="lines">${message(alert.message)}</p>
    </div>
    ${
      hasRole("dispatcher")
        ? action(t("Clear"), () =>
            call("DELETE", "alerts", { query: { id: alert.id } })
              .then(refresh)
              .then(() => null),
          )
        : nothing
    }
  </div>`,
  );

const dateLink = (date, run) => (run && isStaff() ? html`<a href=${link(`run/${run}`)}>${date ?? "–"}</a>` : date);

export default async function ({ query, refreshAfter }) {
  const [nights, newest, alerts, studies] = await Promise.all([
    get("nights", { offset: query.offset, limit: 20 }),
    get("nights", { current: true, limit: 1 }),
    isCity() ? get("alerts", { offset: query.alerts, limit: 5 }) : none,
    isCity() ? get("runs", { studies: true, offset: query.studies, limit: 10 }) : none,
  ]);
  const [latest] = newest.items;
  const isLatest = night => nights.items.find(other => other.date === night.date) === night;
  const remedies = night => html`
    <div class="row choices">
      <a href=${link(`day/${night.date}`)}>${t("Log")}</a>${mayPlan(night) && night.date !== latest.date ? planNow(night.date) : nothing}
    </div>`;
  const isFresh = night => night.state === "scheduled" && Date.now() - new Date(night.receivedAt).getTime() < 20_000;
  refreshAfter([...newest.items, ...nights.items, ...studies.items].some(each => each.state === "running" || isFresh(each)) ? 1 : 15);
  return html`
    <h1>${t("Days")}</h1>
    ${alertRows(alerts)}${pager(alerts, "alerts")}
    ${latest ? await latestDayCard(latest) : hint(t("No demand has come yet."))}
    ${hasRole("dispatcher", "feeds") && !session.carrier ? card(t("Send demand"), feedForm()) : nothing}
    ${
      !nights.total
        ? nothing
        : card(
            t("All days"),
            html`${table(
              [
                [t("Date"), night => dateLink(night.date, night.runId), "whole"],
                [t("Revision"), night => night.revision, "number"],
                [t("State"), night => badge(night.state)],
                [t("Cause"), night =>
                  (night.cause === "feed" && night.fileName ? night.fileName : [word(night.cause), night.by].filter(Boolean).join(" · ")), "loose"],
                [t("Received"), night => moment(night.receivedAt), "whole roomy"],
                ...only(isCity(), ["", night => (isLatest(night) ? remedies(night) : nothing)]),
              ],
              nights.items,
            )}${pager(nights)}`,
          )
    }
    ${
      !studies.total
        ? nothing
        : card(
            t("Studies"),
            html`${hint(t("Runs from the command line. They send out no orders and set no fees."))}${table(
              [
                [t("Date"), run => dateLink(run.date, run.id), "whole"],
                [t("Kind"), run => word(run.kind)],
                [t("State"), run => badge(run.state)],
                [t("Started"), run => moment(run.startedAt), "whole roomy"],
              ],
              studies.items,
            )}${pager(studies, "studies")}`,
          )
    }`;
}
