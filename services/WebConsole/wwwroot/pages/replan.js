import { render } from "../vendor/lit-html.js";
import { get, post, session } from "../api.js";
import { go } from "../route.js";
import { html, nothing, card, hint, options, submit } from "../parts.js";
import { t, clock, clockAt, material, tonnes } from "../words.js";
import { banFields } from "./datebans.js";

/** The default time to replan from: the next interval during the shift, and otherwise the last replan or the shift's start. */
function defaultTime(day) {
  const [start, step] = [Date.parse(day.shiftStart), day.intervalMinutes * 60_000];
  const next = Math.max(start + Math.ceil((Date.now() - start) / step) * step, Date.parse(day.replannedAt ?? day.shiftStart));
  return Date.now() > start && next < Date.parse(day.shiftEnd) ? clockAt(day, next) : clock(day.replannedAt ?? day.shiftStart);
}

const time = (name, label) => html`<label>${label}<input name=${name} type="time"></label>`;

const kinds = ({ day, sites, label }) => ({
  breakdowns: ({ truck = "" }) => html`
    <label class="wide">${t("Truck that broke down")}<input name="truck" list="trucks" autocomplete="off" required value=${truck}></label>
    ${time("since", t("Since, if earlier"))}`,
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

/** Builds the request body. Each fieldset becomes one item in the list that it names: breakdowns, closures, tonnages or bans. */
function requestOf(fields, form) {
  const request = { at: fields.get("at"), everyTruck: fields.has("everyTruck") };
  for (const report of form.querySelectorAll("fieldset")) {
    const given = [...report.elements].filter(field => field.name && field.value);
    (request[report.name] ??= []).push(
      Object.fromEntries(given.map(field => [field.name, field.type === "number" ? field.valueAsNumber : field.value])),
    );
  }

  return request;
}

export default async function (context) {
  const { day, path, query } = context;
  const trucks = (await get(`${path}/trucks`, { limit: 1000 })).items.filter(truck => !truck.brokeDownAt);
  const report = (kind, values = {}) => {
    const fieldset = Object.assign(document.createElement("fieldset"), { name: kind, className: "row" });
    render(html`${kinds(context)[kind](values)}<button type="button" @click=${() => fieldset.remove()}>${t("Remove")}</button>`, fieldset);
    return fieldset;
  };
  const reports = document.createElement("div");
  reports.append(report(query.site && !session.carrier ? "closures" : "breakdowns", query));
  const add = (kind, name) => html`<button type="button" @click=${() => reports.append(report(kind))}>+ ${name}</button>`;
  // A carrier may only report its own breakdowns.
  const forCity = content => (session.carrier ? nothing : content);
  const start = async (fields, form) => go(`run/${(await post(`${path}/replans`, requestOf(fields, form))).runId}/changes`);
  return card(
    t("Plan the rest of the day again"),
    html`
    ${hint(t("Legs that have begun stay as they are. Other trucks keep their orders where they can. The result is a new revision."))}
    <form @submit=${submit(start)}>
      <div class="row"><label>${t("Orders may change from")}<input name="at" type="time" required value=${defaultTime(day)}></label></div>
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
