import { get } from "../api.js";
import { html, nothing, card, hint, notice, options, submit } from "../parts.js";
import { t, clock } from "../words.js";
import { startRun } from "./preview.js";
import { timeline } from "./timeline.js";

/** Changes one truck's orders by hand. Each form leads to a preview, or says which rule the edit would break. */
export default async function (context) {
  const { day, label, path, query } = context;
  const [{ items: [truck] }, board, all] = await Promise.all([
    get(`${path}/trucks`, { truck: query.truck || "?" }),
    get(`${path}/board`, { limit: 1 }),
    get(`${path}/trucks`, { limit: 1000 }),
  ]);
  if (!truck) {
    return notice(t("That truck has no orders."));
  }

  const now = Date.parse(board.now) < Date.parse(day.shiftEnd) ? board.now : (day.replannedAt ?? day.shiftStart);
  const loads = truck.legs.filter(leg => leg.tonnes && Date.parse(leg.depart) >= Date.parse(now));
  const form = (fields, name, request) => html`
    <form class="row" @submit=${submit(given => startRun(`${path}/previews`, { at: "now", ...request(given) }))}>
      ${fields}<button class="primary">${name}</button><output></output>
    </form>`;
  const other = title => html`<label>${title}<input name="other" list="others" autocomplete="off" required></label>`;
  const choices = loads.map(leg => [leg.leg, `${clock(leg.depart)} ${label(leg.from)} → ${label(leg.to)}`]);
  const move = form(
    html`
      <label class="wide">${t("Load to move")}<select name="leg">${options(choices)}</select></label>${other(t("To truck"))}
      <label class="check"><input name="run" type="checkbox">${t("With its whole run from that site")}</label>`,
    t("Preview the move"),
    given => ({ move: { truck: truck.truck, leg: Number(given.get("leg")), to: given.get("other"), wholeRun: given.has("run") } }),
  );
  const swap = form(other(t("Swap with truck")), t("Preview the swap"), given => ({ swap: { truck: truck.truck, with: given.get("other") } }));
  return card(
    t("Edit the orders of {0}", truck.truck),
    html`
    ${timeline(context, [{ truck, name: truck.truck }])}
    ${hint(t("Later replans leave edited and pinned trucks as they are. Withdraw the edit in the day's log to free them."))}
    <datalist id="others">
      ${day.spareTrucks.map(name => html`<option value=${name}>${t("Spare")}</option>`)}
      ${all.items.filter(each => each.legs.length && !each.brokeDownAt && each.truck !== truck.truck)
        .map(each => html`<option value=${each.truck}>${each.driver}</option>`)}
    </datalist>
    ${loads.length ? move : hint(t("All of its loads have begun."))}${swap}
    ${truck.isPinned ? nothing : form(nothing, t("Pin these orders"), () => ({ pins: [truck.truck] }))}`,
  );
}
