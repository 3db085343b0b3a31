import { call, get, hasRole, post } from "../api.js";
import { go, link, refresh } from "../route.js";
import { html, nothing, action, badge, card, hint, message, notice, table } from "../parts.js";
import { t, clock } from "../words.js";
import { startRun } from "./preview.js";

export const planNow = date => action(t("Plan now"), async () => go(`run/${(await post(`nights/${date}/run`)).runId}`), "primary");

const correctable = ["breakdown", "closure", "tonnage", "slowdown"];

/** Once a date has orders, a withdrawal is previewed like any other change of them. */
function withdraw({ date, runInForce, isShiftOver }, { number, revision }) {
  const [feed, hasPreview] = [`nights/${date}/feeds/${revision}`, runInForce && !(isShiftOver && !number)];
  if (hasPreview) {
    return number ? startRun(`runs/${runInForce}/previews`, { at: "now", withdrawn: [number] }) : startRun(`${feed}/previews`);
  }

  return call("DELETE", number ? `nights/${date}/log/${number}` : feed).then(refresh).then(() => null);
}

function remedies(log, entry) {
  if (entry.withdrawnAt) {
    return html`${badge("withdrawn")} ${[clock(entry.withdrawnAt), entry.withdrawnBy].filter(Boolean).join(" · ")}`;
  }

  const correction = html`<a class="button" href=${link(`run/${log.runInForce}/replan`, { correct: entry.number })}>${t("Correct")}</a>`;
  return hasRole("dispatcher") && (entry.number || entry.kind === "feed")
    ? html`<div class="row choices">
      ${action(t("Withdraw"), () => withdraw(log, entry))}${log.runInForce && correctable.includes(entry.kind) ? correction : nothing}</div>`
    : nothing;
}

/** All that has been said of a date, newest first. */
export async function dayLog(date, refreshAfter) {
  const log = await get(`nights/${encodeURIComponent(date)}/log`);
  refreshAfter(log.isRunning ? 1 : 15);
  const text = entry => (entry.runId ? html`<a href=${link(`run/${entry.runId}`)}>${message(entry.text)}</a>` : message(entry.text));
  const columns = [
    [t("Time"), entry => (entry.at.startsWith(date) ? clock(entry.at) : `${entry.at.slice(0, 10)} ${clock(entry.at)}`), "whole"],
    [t("Entry"), text, "loose"],
    [t("Who"), entry => entry.by ?? "–", "loose"],
    ["", entry => remedies(log, entry)],
  ];
  const waiting = log.runInForce ? t("The orders do not obey all of this log.") : t("This date has no orders yet.");
  return html`
    ${log.needsPlanning ? notice(html`<p>${waiting}</p>${hasRole("dispatcher") ? planNow(date) : nothing}`) : nothing}
    ${card(
      t("The day's log"),
      log.entries.length
        ? html`${hint(t("Every new revision obeys all that stands here. Withdraw what is wrong, or is over."))}
          ${table(columns, [...log.entries].reverse(), { stacked: true, styleOf: entry => (entry.withdrawnAt ? "past" : "") })}`
        : hint(t("Nothing has come for this date.")),
    )}`;
}

export default async ({ parts: [, date], refreshAfter }) => html`<h1>${date}</h1>${await dayLog(date, refreshAfter)}`;
