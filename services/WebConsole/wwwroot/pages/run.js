import { get, hasRole, session } from "../api.js";
import { go, link } from "../route.js";
import { html, nothing, badge, card, message, notice, options } from "../parts.js";
import { t, word } from "../words.js";
import { progress } from "./progress.js";
import overview from "./overview.js";
import { trucks, truck } from "./trucks.js";
import live from "./live.js";
import map from "./map.js";
import { sites, site } from "./sites.js";
import gps from "./gps.js";
import changes from "./changes.js";
import replan from "./replan.js";
import scheme from "./scheme.js";
import edit from "./edit.js";
import { dayLog } from "./day.js";
import { previewBanner, strandedNotice } from "./preview.js";

const log = ({ day, refreshAfter }) => dayLog(day.date, refreshAfter);

/** @type {Map<string, (context: any) => unknown>} */
const views = new Map(Object.entries({ "": overview, live, trucks, truck, map, sites, site, gps, changes, log, replan, edit, fees: scheme }));

// The API refuses these to a caller who is limited to one carrier's orders.
const isHidden = view => session.carrier && ["gps", "fees", "log", "edit"].includes(view);

// The last run opened. A completed run never changes, and the page is loaded afresh for another person.
/** @type {any} */
let cached = {};

async function dayOf(id) {
  if (cached.id !== id) {
    const [day, all] = await Promise.all([get(`runs/${id}/summary`), get(`runs/${id}/sites`, { limit: 1000 })]);
    const names = new Map(all.items.map(each => [each.id, each.name && each.name !== each.id ? `${each.id} ${each.name}` : each.id]));
    cached = { id, day, sites: all.items, label: each => names.get(each) ?? each };
  }

  return cached;
}

function tabs(id, view, isNight, canReplan) {
  const all = [
    ["", t("Overview")],
    ...(isNight ? [["live", t("Live")]] : []),
    ["trucks", t("Trucks")],
    ["map", t("Map")],
    ["sites", t("Sites")],
    ["gps", t("GPS")],
    ["changes", t("Changes")],
    ...(isNight ? [["log", t("Log")]] : []),
    ["fees", t("Fees")],
    ...(canReplan ? [["replan", t("Replan")]] : []),
  ].filter(([path]) => !isHidden(path));
  return html`<nav class="tabs">${all.map(
    ([path, name]) => html`<a href=${link(`run/${id}/${path}`)} aria-current=${path === view || path === `${view}s` ? "page" : nothing}>${name}</a>`,
  )}</nav>`;
}

/** One run: its progress while it goes on, and then its orders. */
export default async function ({ parts: [, id, view = ""], query, refreshAfter }) {
  const detail = await get(`runs/${encodeURIComponent(id)}`);
  const { run, revisions } = detail;
  if (["tariff", "design"].includes(run.kind)) {
    location.replace(link(`tariffs/${id}`));
    return nothing;
  }

  const current = revisions.findLast(each => each.state === "completed");
  const isPreview = run.kind === "preview";
  const isReplaced = run.state === "completed" && current && current.runId !== (isPreview ? run.earlierRun : id);
  const choices = revisions.filter(each => each.runId).map(each => [each.runId, `${t("revision {0}", each.revision)} · ${word(each.cause)}`]);
  const title = html`
    <div class="title">
      <h1>${run.date ?? word(run.kind)}</h1>
      ${
        choices.length && !isPreview
          ? html`<select aria-label=${t("Revision")} @change=${event => go(`run/${event.target.value}/${view}`)}>${options(choices, id)}</select>`
          : badge(isPreview ? "proposed" : "study", word(isPreview ? "preview" : "study"))
      }
      ${run.state === "completed" ? nothing : badge(run.state)}
    </div>`;
  refreshAfter(run.state === "running" ? 1 : null);
  if (run.state !== "completed") {
    return html`${title}${
      run.state === "running"
        ? card(t("Planning"), progress(detail))
        : notice(html`<b>${t("This run gave no orders.")}</b> <span class="lines">${message(run.failure)}</span>`, "bad")
    }${run.isStudy || session.carrier ? nothing : html`<p><a class="button" href=${link(`day/${run.date}`)}>${t("The day's log")}</a></p>`}`;
  }

  // A board that is left open follows the orders in force.
  if (view === "live" && isReplaced) {
    location.replace(link(`run/${current.runId}/live`, query));
    return nothing;
  }

  const canReplan = hasRole("dispatcher") && !isReplaced && !isPreview;
  const to = (page, values) => link(`run/${id}/${page}`, values);
  const context = { ...(await dayOf(id)), detail, query, path: `runs/${id}`, to, canReplan, refreshAfter };
  return html`
    ${title}
    ${isPreview ? previewBanner(run, isReplaced) : nothing}
    ${
      !isReplaced
        ? nothing
        : notice(html`${t("These orders have been replaced.")}
      <a href=${link(`run/${current.runId}/${view}`, query)}>${t("Open revision {0}", current.revision)}</a>`)
    }
    ${tabs(id, view, !run.isStudy && !isPreview, canReplan)}
    ${view === "live" ? nothing : strandedNotice(context.day, context.label)}
    ${isHidden(view) ? notice(t("You may not do this."), "bad") : await (views.get(view) ?? overview)(context)}`;
}
