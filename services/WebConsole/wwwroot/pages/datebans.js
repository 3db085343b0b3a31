import { render } from "../vendor/lit-html.js";
import { call, get, hasRole, post, session } from "../api.js";
import { link, refresh } from "../route.js";
import { html, nothing, action, card, hint, notice, options, pager, problemRows, submit, table } from "../parts.js";
import { t, moment, word } from "../words.js";

const choice = (name, label, choices) =>
  !choices.length ? nothing : html`<label>${label}<select name=${name}>${options([["", t("All")], ...choices], "")}</select></label>`;
const named = names => names.map(name => [name, name]);

/** The four parts of a ban. One that is left empty means all. */
export const banFields = ({ zones, fleets }) => html`
  <label>${t("Hours, if not all day")}<input name="hours" placeholder="07:00-09:00 17:00-19:00" autocomplete="off"></label>
  ${choice("zone", t("Zone"), named(zones))}${choice("fleet", t("Fleet"), named(fleets))}
  ${choice("power", t("Power"), ["diesel", "electric"].map(power => [power, word(power)]))}`;

function receipt({ date, effect, revision, runId, warnings }) {
  const effects = {
    unchanged: t("That was done already, so nothing changes."),
    scheduled: t("{0} is not planned yet. Its night will take the change into account.", date),
    revision: t("The whole of {0} is planned again.", date),
    replan: t("The rest of {0} is replanned from now.", date),
    queued: t("The rest of {0} is replanned as soon as the run under way has ended.", date),
    notApplied: t("The ban is stored, but the orders do not obey it yet. See the alerts."),
    noneNeeded: t("The ban is lifted, and the day's orders need no change."),
  };
  const open = runId ? html`<a href=${link(`run/${runId}`)}>${t("Open revision {0}", revision)}</a>` : nothing;
  return html`
    ${notice(html`${effects[effect]} ${open}`, effect === "notApplied" ? "bad" : "good")}
    ${warnings.length ? problemRows(warnings) : nothing}`;
}

async function add(fields, form) {
  const answer = await post("bans", Object.fromEntries([...fields].filter(([, value]) => value)));
  form.reset();
  refresh();
  return receipt(answer);
}

const addForm = choices => html`
  ${hint(t("Such as a smog alert. If the date has been planned, it gets new orders at once."))}
  <form class="row" @submit=${submit(add)}>
    <label>${t("Date")}<input name="date" type="date" required></label>
    ${banFields(choices)}
    ${session.name ? nothing : html`<label>${t("Your name")}<input name="name" maxlength="100"></label>`}
    <button class="primary">${t("Add the ban")}</button>
    <output></output>
  </form>`;

// The answer is shown outside the row, since the row loses its button once the ban is lifted.
const lift = ban =>
  action(t("Lift"), async (_, form) => {
    const lifted = await call("DELETE", `bans/${ban.number}`);
    render(receipt(lifted), /** @type {HTMLElement} */ (form.closest("section")?.querySelector(".lifted")));
    refresh();
  });

const signature = (time, by) => [moment(time), by].filter(Boolean).join(" · ");

export default async function ({ query }) {
  const mayChange = hasRole("dispatcher");
  const [bans, choices] = await Promise.all([get("bans", { offset: query.offset, limit: 20 }), mayChange ? get("bans/choices") : null]);
  const columns = [
    [t("Date"), ban => ban.date, "whole"],
    [t("Hours"), ban => ban.hours ?? t("All")],
    [t("Zone"), ban => ban.zone ?? t("All")],
    [t("Fleet"), ban => ban.fleet ?? t("All")],
    [t("Power"), ban => (ban.power ? word(ban.power) : t("All"))],
    [t("When added"), ban => signature(ban.addedAt, ban.addedBy)],
    [t("When lifted"), ban => (ban.liftedAt ? signature(ban.liftedAt, ban.liftedBy) : mayChange ? lift(ban) : "–")],
  ];
  return html`
    <h1>${t("Bans")}</h1>
    ${mayChange ? card(t("Add a ban for one date"), addForm(choices)) : nothing}
    ${card(
      t("Bans for single dates"),
      html`${hint(t("The setup's own bans hold as well."))}<div class="lifted"></div>
      ${bans.total ? html`${table(columns, bans.items, { stacked: true })}${pager(bans)}` : hint(t("None has been added."))}`,
    )}`;
}
