import { get, session } from "../api.js";
import { html, nothing, badge, card, filter, hint, only, pager, search, table, tiles } from "../parts.js";
import { t, clock, number, tonnes, word } from "../words.js";
import { phoneLink } from "./preview.js";

const REFRESH_SECONDS = 10;

const filters = { late: { late: true }, unaccepted: { accepted: false } };

function state(truck) {
  const badges = [
    ...only(truck.brokeDownAt, badge("failed", truck.reportsBreakdown ? t("Breakdown reported") : t("Broken down"))),
    ...only(truck.holds, badge("proposed", t("Load on board"))),
    ...only(truck.strandedAt, badge("failed", t("Cannot get home"))),
    ...only(truck.turnedAway, badge("failed", t("Turned away"))),
    ...only(truck.marksDisagree, badge("failed", t("Needs a replan"))),
    ...only(truck.isLate, badge("failed", t("{0} min late", number(truck.minutesLate)))),
    ...(truck.expected ? [badge("proposed", t("Driver expects {0}", clock(truck.expected.at)))] : []),
    ...only(truck.mustAccept, truck.declinedAt ? badge("failed", t("Declined")) : badge("proposed", t("Not accepted"))),
  ];
  return badges.length ? badges.map(each => html`${each} `) : badge("completed", truck.next ? t("On time") : t("Finished"));
}

/** What needs a dispatcher now, each with whom to call. */
function notices({ stranded, breakdowns, toResolve }, { label, to, canReplan }) {
  const row = (truck, text, remedy, page = "replan") => html`
    <div class="notice bad alert" role="alert">
      <span><b>${text}</b><br>${truck.driver} ${phoneLink(truck)}</span>
      ${canReplan && remedy ? html`<a class="button primary" href=${to(page, { truck: page === "edit" ? truck.truck : "" })}>${remedy}</a>` : nothing}
    </div>`;
  const each = (trucks, describe, remedy, page) => trucks.map(truck => row(truck, describe(truck), remedy, page));
  const having = field => toResolve.filter(truck => truck[field]);
  const turnedAway = ({ truck, turnedAway: { site, at } }) => t("{0} was turned away from {1} at {2}.", truck, label(site), clock(at));
  const declined = ({ truck, declinedAt }) => t("{0} declined its orders at {1}.", truck, clock(declinedAt));
  return [
    each(stranded, truck => t("{0} is stranded at {1}.", truck.truck, label(truck.strandedAt))),
    each(breakdowns, truck => t("{0} reports a breakdown at {1}.", truck.truck, clock(truck.brokeDownAt)), t("Replan without it")),
    each(having("turnedAway"), turnedAway, t("Replan the day")),
    each(having("marksDisagree"), truck => t("The marks of {0} disagree with these orders.", truck.truck), t("Replan the day")),
    each(having("declinedAt"), declined, !session.carrier && t("Edit by hand"), "edit"),
  ];
}

function trucksCard({ trucks }, { day, label, to }) {
  const stop = (known, names) => (known ? `${clock(known.at)} ${label(known.site)} · ${names[known.kind]}` : "–");
  const choices = [
    ["", t("All")],
    ["late", t("Late")],
    ["unaccepted", t("Not accepted")],
  ];
  const name = truck =>
    html`<a href=${to("truck", { name: truck.truck })}>${truck.truck}</a> <span class="hint">${truck.driver} ${phoneLink(truck)}</span>`;
  const columns = [
    [t("Truck"), name, "loose"],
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
  const { path, query, refreshAfter } = context;
  const board = await get(`${path}/board`, { search: query.search, offset: query.offset, limit: 25, ...filters[query.show] });
  const { done, onBoard, toLoad, unserved, due, planned } = board.tonnes;
  refreshAfter(REFRESH_SECONDS);
  return html`
    ${notices(board, context)}
    ${tiles([
      [t("Not accepted"), number(board.notAccepted), t("of {0} trucks", number(board.truckCount)), board.notAccepted ? "bad" : ""],
      [t("Late"), number(board.late), t("by more than {0} minutes", board.lateAfterMinutes), board.late ? "bad" : ""],
      [t("Due by now"), tonnes(due), t("at {0}", clock(board.now))],
      [t("Delivered"), tonnes(done), t("of {0} planned", tonnes(planned))],
      [t("On board"), tonnes(onBoard), t("marked as loaded")],
      [t("Still planned"), tonnes(toLoad), t("not yet loaded")],
      [t("Unserved"), tonnes(unserved), t("in no truck's orders"), unserved ? "bad" : ""],
    ])}
    ${trucksCard(board, context)}
    ${sitesCard(board, context)}`;
}
