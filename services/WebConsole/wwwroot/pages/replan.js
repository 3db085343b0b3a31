import { render } from "../vendor/lit-html.js";
import { get, post, session } from "../api.js";
import { go } from "../route.js";
import { html, nothing, card, hint, options, submit } from "../parts.js";
import { t, clock, clockAt, material, tonnes } from "../words.js";
import { banFields } from "./datebans.js";

/** The default time to replan from: the next interval during the shift, and otherwise the last replan or the shift's start. */
function defaultTime(day, now) {
  const [start, step] = [Date.parse(day.shiftStart), day.intervalMinutes * 60_000];
  const next = Math.max(start + Math.ceil((now - start) / step) * step, Date.parse(day.replannedAt ?? day.shiftStart));
  return now > start && next < Date.parse(day.shiftEnd) ? clockAt(day, next) : clock(day.replannedAt ?? day.shiftStart);
}

const time = (name, label, value = "") => html`<label>${label}<input name=${name} type="time" value=${value}></label>`;

const kinds = ({ day, sites, label }) => ({
  breakdowns: ({ truck = "", since, last }) => html`
    <label class="wide">${t("Truck that broke down")}<input name="truck" list="trucks" autocomplete="off" required value=${truck}></label>
    ${time("since", t("Since, if earlier"), since)}
    ${
      last
        ? hint(t("Its day ends at its last mark: {0} at {1}.", label(last.site), clock(last.at)))
        : html`<label class="check"><input name="undelivered" type="checkbox">${t("Its load is still on board")}</label>`
    }`,
  closures: ({ site }) => html`
    <label class="wide">${t("Site that closes")}<select name="site">
      ${options(
        sites.filter(each => each.kind !== "depot").map(each => [each.id, label(each.id)]),
        site,
      )}</select></label>
    ${time("from", t("From, if later"))}${time("until", t("Until, if it reopens"))}`,
  tonnages: () => html`
    <label class="wide">${t("Site whose tonnage changes")}<select name="site">${options(
      sites
        .filter(each => each.kind === "production" || each.kind === "backfill")
        .map(each => [each.id, [label(each.id), ...each.demand.map(row => `${tonnes(row.tonnes)} ${material(row.material)}`)].join(" · ")]),
    )}</select></label>
    ${
      day.materials.length > 1
        ? html`<label>${t("Material")}<select name="material">${options(day.materials.map(name => [name, name]))}</select></label>`
        : nothing
    }
    <label>${t("New total for the day, t")}<input name="tonnes" type="number" min="0" step="any" required></label>`,
  bans: () => banFields({ zones: [...new Set(sites.flatMap(each => each.zones))], fleets: day.fleets.map(each => each.fleet) }),
});

const valueOf = field => ({ number: field.valueAsNumber, checkbox: field.checked })[field.type] ?? field.value;

/** Builds the request body. Each fieldset becomes one item in the list that it names: breakdowns, closures, tonnages or bans. */
function requestOf(fields, form) {
  const request = { at: fields.get("at"), everyTruck: fields.has("everyTruck") };
  for (const report of form.querySelectorAll("fieldset")) {
    const given = [...report.elements].filter(field => field.name && field.value);
    (request[report.name] ??= []).push(Object.fromEntries(given.map(field => [field.name, valueOf(field)])));
  }

  return request;
}

export default async function (context) {
  const { day, detail, path, query } = context;
  const board = detail.run.isStudy ? null : await get(`${path}/board`, { limit: 1 });
  const now = board ? Date.parse(board.now) : Date.now();
  const trucks = (await get(`${path}/trucks`, { limit: 1000 })).items.filter(truck => !truck.brokeDownAt);
  const report = (kind, values = {}) => {
    const fieldset = Object.assign(document.createElement("fieldset"), { name: kind, className: "row" });
    render(html`${kinds(context)[kind](values)}<button type="button" @click=${() => fieldset.remove()}>${t("Remove")}</button>`, fieldset);
    return fieldset;
  };
  const reports = document.createElement("div");
  const reported = (board?.breakdowns ?? []).map(({ truck, brokeDownAt, last }) => ({
    truck,
    last,
    since: Date.parse(brokeDownAt) > Date.parse(day.shiftStart) ? clock(brokeDownAt) : "",
  }));
  reports.append(...reported.map(values => report("breakdowns", values)));
  if (query.site && !session.carrier) {
    reports.append(report("closures", query));
  } else if (query.truck ? !reported.some(each => each.truck === query.truck) : !reported.length) {
    reports.append(report("breakdowns", { truck: query.truck }));
  }

  const add = (kind, name) => html`<button type="button" @click=${() => reports.append(report(kind))}>+ ${name}</button>`;
  // A carrier may only report its own breakdowns.
  const forCity = content => (session.carrier ? nothing : content);
  const start = async (fields, form) => go(`run/${(await post(`${path}/replans`, requestOf(fields, form))).runId}/changes`);
  return card(
    t("Plan the rest of the day again"),
    html`
    ${hint(t("Legs that have begun stay as they are. Other trucks keep their orders where they can. The result is a new revision."))}
    ${board ? hint(t("A truck whose driver marks its stops goes on from where it really is.")) : nothing}
    ${board?.late ? forCity(hint(t("To replan only for delays, remove every row."))) : nothing}
    <form @submit=${submit(start)}>
      <div class="row"><label>${t("Orders may change from")}<input name="at" type="time" required value=${defaultTime(day, now)}></label></div>
      ${reports}
      <datalist id="trucks">${trucks.map(truck => html`<option value=${truck.truck}>${truck.driver}</option>`)}</datalist>
      <p class="row">
        ${add("breakdowns", t("Breakdown"))}${forCity([add("closures", t("Closure")), add("tonnages", t("Tonnage")), add("bans", t("Ban"))])}
      </p>
      ${forCity(html`<label class="check"><input name="everyTruck" type="checkbox">${t("Replan every truck, for the most profit")}</label>`)}
      <button class="primary">${t("Replan now")}</button>
      <output></output>
    </form>`,
  );
}
