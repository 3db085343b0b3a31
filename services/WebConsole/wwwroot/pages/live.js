import { get } from "../api.js";
import { html, nothing, badge, card, filter, hint, only, pager, search, table, tiles } from "../parts.js";
import { t, clock, number, tonnes, word } from "../words.js";

const REFRESH_SECONDS = 10;

const filters = { late: { late: true }, unaccepted: { accepted: false } };

function state(truck) {
  if (truck.brokeDownAt) return badge("failed", truck.needsReplan ? t("Breakdown reported") : t("Broken down"));
  const badges = [
    ...only(truck.isLate, badge("failed", t("{0} min late", number(truck.minutesLate)))),
    ...only(truck.mustAccept, badge("proposed", t("Not accepted"))),
  ];
  return badges.length ? badges.map(each => html`${each} `) : badge("completed", truck.next ? t("On time") : t("Finished"));
}

function breakdownNotice(truck, to, canReplan) {
  return html`
    <div class="notice bad alert" role="alert">
      <b>${t("{0} reports a breakdown at {1}.", truck.truck, clock(truck.brokeDownAt))}</b>
      ${canReplan ? html`<a class="button primary" href=${to("replan")}>${t("Replan without it")}</a>` : nothing}
    </div>`;
}

function trucksCard({ trucks }, { day, label, to }) {
  const stop = (known, names) => (known ? `${clock(known.at)} ${label(known.site)} · ${names[known.kind]}` : "–");
  const choices = [
    ["", t("All")],
    ["late", t("Late")],
    ["unaccepted", t("Not accepted")],
  ];
  const columns = [
    [t("Truck"), truck => html`<a href=${to("truck", { name: truck.truck })}>${truck.truck}</a> <span class="hint">${truck.driver}</span>`, "loose"],
    [t("State"), state],
    [t("Last marked"), truck => stop(truck.last, { load: t("Loaded"), drop: t("Unloaded"), stop: t("Stopped") }), "loose"],
    [t("Due next"), truck => stop(truck.next, { load: t("To load"), drop: t("To unload"), stop: t("To stop") }), "loose"],
    [t("Loads"), truck => `${truck.loadsDone} / ${truck.loads}`, "number"],
  ];
  return card(
    t("Trucks"),
    html`
    <div class="row">${search(day.hasDrivers ? t("Truck, driver or site") : t("Truck or site"))}${filter(t("Show"), "show", choices)}</div>
    ${trucks.total ? table(columns, trucks.items, { stacked: true }) : hint(t("No truck matches."))}
    ${pager(trucks)}`,
  );
}

function sitesCard({ sites }, { label, to }) {
  const name = row => html`<a href=${to("site", { id: row.site })}>${label(row.site)}</a> <span class="hint">${word(row.direction)}</span>`;
  const columns = [
    [t("Site"), name, "loose"],
    [t("Delivered"), row => number(row.tonnes.done, 1), "number"],
    [t("Due by now"), row => number(row.tonnes.due, 1), "number"],
    [t("Planned"), row => number(row.tonnes.planned, 1), "number"],
    ["", row => html`<progress max=${row.tonnes.planned} value=${row.tonnes.done} aria-label=${label(row.site)}></progress>`, "roomy"],
  ];
  const rule = hint(t("A load counts at both of its ends once its driver marks it as unloaded."));
  return card(t("Tonnes at each site"), html`${rule}${table(columns, sites)}`);
}

/** The orders against what their drivers have reported, redrawn as reports come in. */
export default async function (context) {
  const { path, query, to, canReplan, refreshAfter } = context;
  const board = await get(`${path}/board`, { search: query.search, offset: query.offset, limit: 25, ...filters[query.show] });
  const { done, due, planned } = board.tonnes;
  refreshAfter(REFRESH_SECONDS);
  return html`
    ${board.breakdowns.map(truck => breakdownNotice(truck, to, canReplan))}
    ${tiles([
      [t("Not accepted"), number(board.notAccepted), t("of {0} trucks", number(board.truckCount)), board.notAccepted ? "bad" : ""],
      [t("Late"), number(board.late), t("by more than {0} minutes", board.lateAfterMinutes), board.late ? "bad" : ""],
      [t("Delivered"), tonnes(done), t("of {0} planned", tonnes(planned))],
      [t("Due by now"), tonnes(due), t("at {0}", clock(board.now))],
    ])}
    ${trucksCard(board, context)}
    ${sitesCard(board, context)}`;
}
