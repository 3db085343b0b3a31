import { render } from "../vendor/lit-html.js";
import { get, session } from "../api.js";
import { html, nothing, card, hint, notice, only, options, submit } from "../parts.js";
import { t, clock, clockAt, material, tonnes } from "../words.js";
import { banFields } from "./datebans.js";
import { startRun } from "./preview.js";

/** The time to replan from: the next interval during the shift, or now in its last one. Once it is over, the last replan's. */
function defaultTime(day, now) {
  const [start, end, step] = [Date.parse(day.shiftStart), Date.parse(day.shiftEnd), day.intervalMinutes * 60_000];
  const next = start + Math.max(0, Math.ceil((now - start) / step)) * step;
  return now < end ? clockAt(day, next < end ? next : now) : clock(day.replannedAt ?? day.shiftStart);
}

const time = (name, label, value = "") => html`<label>${label}<input name=${name} type="time" value=${value}></label>`;

const kinds = ({ day, sites, label }) => ({
  breakdowns: ({ truck = "", since }) => html`
    <label class="wide">${t("Truck that broke down")}<input name="truck" list="trucks" autocomplete="off" required value=${truck}></label>
    ${time("since", t("Since, if earlier"), since)}
    <label class="check"><input name="undelivered" type="checkbox">${t("Its last load is still on board")}</label>`,
  delays: ({ truck = "", minutes = "" }) => html`
    <label class="wide">${t("Truck that is late")}<input name="truck" list="trucks" autocomplete="off" required value=${truck}></label>
    <label>${t("Minutes late at its next stop")}<input name="minutes" type="number" min="1" max="1440" required value=${minutes}></label>`,
  slowdowns: ({ factor = 1.5, until }) => html`
    <label class="wide">${t("Driving takes this many times as long")}
      <input name="factor" type="number" min="1.05" max="10" step="0.05" required value=${factor}></label>
    ${time("until", t("Until, if not all day"), until)}`,
  closures: ({ site, from, until }) => html`
    <label class="wide">${t("Site that closes")}<select name="site">
      ${options(
        sites.filter(each => each.kind !== "depot").map(each => [each.id, label(each.id)]),
        site,
      )}</select></label>
    ${time("from", t("From, if not now"), from)}${time("until", t("Until, if it reopens"), until)}`,
  tonnages: ({ site, total = "", kind }) => html`
    <label class="wide">${t("Site whose tonnage changes")}<select name="site">${options(
      sites
        .filter(each => each.kind === "production" || each.kind === "backfill")
        .map(each => [each.id, [label(each.id), ...each.demand.map(row => `${tonnes(row.tonnes)} ${material(row.material)}`)].join(" · ")]),
      site,
    )}</select></label>
    ${
      day.materials.length > 1
        ? html`<label>${t("Material")}<select name="material">${options(day.materials.map(name => [name, name]), kind)}</select></label>`
        : nothing
    }
    <label>${t("New total for the day, t")}<input name="tonnes" type="number" min="0" step="any" required value=${total}></label>`,
  bans: () => banFields({ zones: [...new Set(sites.flatMap(each => each.zones))], fleets: day.fleets.map(each => each.fleet) }),
});

const valueOf = field => ({ number: field.valueAsNumber, checkbox: field.checked })[field.type] ?? field.value;

/** Builds the request body. Each fieldset becomes one item in the list that it names, such as breakdowns. */
function requestOf(fields, form) {
  const request = { at: fields.get("at"), everyTruck: fields.has("everyTruck") };
  for (const report of form.querySelectorAll("fieldset")) {
    const given = [...report.elements].filter(field => field.name && field.value);
    (request[report.name] ??= []).push(Object.fromEntries(given.map(field => [field.name, valueOf(field)])));
  }

  return request;
}

/** A fact of the log as a row of this form. */
function rowOf({ kind, disruption: { subject, from, until, factor, tonnes: total, material: name } }) {
  const [start, end] = [clock(from), until ? clock(until) : ""];
  return [`${kind}s`, { truck: subject, site: subject, since: start, from: start, until: end, factor, total, kind: name }];
}

/** The rows that the form begins with: the fact to correct, what the link names, and the trucks that the board shows as late. */
async function firstRows({ day, path, query }, board) {
  if (query.correct) {
    return (await get(`nights/${day.date}/log`)).entries.filter(entry => entry.number === Number(query.correct)).map(rowOf);
  }

  const late = board?.late && !session.carrier ? (await get(`${path}/board`, { late: true, limit: 1000 })).trucks.items : [];
  const rows = [
    ...only(query.site && !session.carrier, ["closures", { site: query.site }]),
    ...only(query.truck, ["breakdowns", { truck: query.truck }]),
    ...late.filter(each => each.truck !== query.truck).map(each => ["delays", { truck: each.truck, minutes: Math.min(each.minutesLate, 1440) }]),
  ];
  return rows.length || board?.breakdowns.length || board?.toResolve.length ? rows : [["breakdowns", {}]];
}

export default async function (context) {
  const { day, detail, path, query } = context;
  const board = detail.run.isStudy ? null : await get(`${path}/board`, { limit: 1 });
  const at = board ? defaultTime(day, Date.parse(board.now)) : clock(day.replannedAt ?? day.shiftStart);
  const trucks = (await get(`${path}/trucks`, { limit: 1000 })).items.filter(truck => !truck.brokeDownAt);
  const report = (kind, values = {}) => {
    const fieldset = Object.assign(document.createElement("fieldset"), { name: kind, className: "row" });
    render(html`${kinds(context)[kind](values)}<button type="button" @click=${() => fieldset.remove()}>${t("Remove")}</button>`, fieldset);
    return fieldset;
  };
  const reports = document.createElement("div");
  reports.append(...(await firstRows(context, board)).map(([kind, values]) => report(kind, values)));
  const add = (kind, name) => html`<button type="button" @click=${() => reports.append(report(kind))}>+ ${name}</button>`;
  // A carrier may only report its own breakdowns, and a study orders no truck, so neither has a preview.
  const forCity = content => (session.carrier ? nothing : content);
  const hasPreview = board && !session.carrier;
  const start = (fields, form) => {
    // The time that was filled in may have passed while the form was open.
    const from = board && fields.get("at") === at ? "now" : fields.get("at");
    const request = { ...requestOf(fields, form), at: from, withdrawn: only(query.correct, Number(query.correct)) };
    return startRun(`${path}/${hasPreview ? "previews" : "replans"}`, request);
  };
  const reported = (board?.breakdowns ?? []).map(each => each.truck).join(", ");
  return card(
    query.correct ? t("Correct an entry of the log") : t("Plan the rest of the day again"),
    html`
    ${hint(t("Legs that have begun stay as they are. Other trucks keep their orders where they can. The result is a new revision."))}
    ${board ? hint(t("A truck whose driver marks its stops goes on from where it really is.")) : nothing}
    ${reported ? notice(t("The breakdowns that drivers have reported are taken in: {0}", reported)) : nothing}
    <form @submit=${submit(start)}>
      <div class="row"><label>${t("Orders may change from")}<input name="at" type="time" required value=${at}></label></div>
      ${reports}
      <datalist id="trucks">${trucks.map(truck => html`<option value=${truck.truck}>${truck.driver}</option>`)}</datalist>
      <p class="row">
        ${add("breakdowns", t("Breakdown"))}
        ${forCity([add("closures", t("Closure")), add("tonnages", t("Tonnage")), add("bans", t("Ban"))])}
        ${forCity([add("delays", t("Late truck")), add("slowdowns", t("Slow roads"))])}
      </p>
      ${forCity(html`<label class="check"><input name="everyTruck" type="checkbox">${t("Replan every truck, for the most profit")}</label>`)}
      <button class="primary">${hasPreview ? t("Preview") : t("Replan now")}</button>
      <output></output>
    </form>`,
  );
}
