import { get, hasRole, session } from "../api.js";
import { link, updateQuery } from "../route.js";
import { html, nothing, notice, only, options } from "../parts.js";
import { t } from "../words.js";
import statements from "./statements.js";
import tickets from "./tickets.js";
import outcome from "./outcome.js";
import reprice from "./reprice.js";

const views = new Map(Object.entries({ "": statements, tickets, outcome, reprice }));

function tabs(view, { from, until }) {
  const all = [
    ["", t("Statements")],
    ["tickets", t("Tickets")],
    ...only(!session.carrier, ["outcome", t("Did it work?")]),
    ...only(hasRole("approver"), ["reprice", t("Reprice")]),
  ];
  return html`<nav class="tabs">${all.map(
    ([path, name]) => html`<a href=${link(`settlement/${path}`, { from, until })} aria-current=${path === view ? "page" : nothing}>${name}</a>`,
  )}</nav>`;
}

/** A period from the list, or any dates. With none chosen, the API takes the open period. */
function datePicker(periods, { from = "", until = "" }) {
  const closed = periods
    .filter(period => period.isClosed)
    .map(period => [`${period.from}/${period.until}`, t("{0} to {1}", period.from, period.until)]);
  const choices = [["/", t("The open period")], ...closed];
  const chosen = `${from}/${until}`;
  const choose = ({ target }) => updateQuery({ from: target.value.split("/")[0], until: target.value.split("/")[1] });
  const date = (label, key, value) =>
    html`<label>${label}<input type="date" .value=${value} @change=${({ target }) => updateQuery({ [key]: target.value })}></label>`;
  return html`
    <div class="row">
      <label>${t("Period")}<select @change=${choose}>
        ${options(choices.some(([value]) => value === chosen) ? choices : [...choices, [chosen, t("Other dates")]], chosen)}
      </select></label>
      ${date(t("First date"), "from", from)}${date(t("Last date"), "until", until)}
    </div>`;
}

export default async function (route) {
  const [name, { from, until }] = [route.parts[1] ?? "", route.query];
  const periods = (await get("periods", { limit: 1000 })).items;
  const content =
    from > until
      ? notice(t("The last date is before the first."), "bad")
      : ((await views.get(name)?.({ ...route, dates: { from, until }, periods })) ?? notice(t("This was not found."), "bad"));
  return html`<h1>${t("Settlement")}</h1>${tabs(name, route.query)}${datePicker(periods, route.query)}${content}`;
}
