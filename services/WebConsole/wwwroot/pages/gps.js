import { get, hasRole, url } from "../api.js";
import { updateQuery } from "../route.js";
import { html, nothing, card, filter, hint, message, notice, pageOf, pager, submit, table, tiles } from "../parts.js";
import { axis, chart, series } from "../charts.js";
import { t, clock, moment, number, signed, tonnes, word } from "../words.js";
import { upload } from "./upload.js";

async function send(fields, form) {
  const file = fields.get("trace");
  const { synopsis } = await upload("gps", file, 4096, { datum: fields.get("datum"), truck: file.name.replace(/\.[^.]*$/, "") });
  form.reset();
  updateQuery({ survey: null });
  return notice(html`<span class="lines">${message(synopsis)}</span>`, "good");
}

const traceForm = () =>
  card(
    t("Send a trace"),
    html`
  <form class="row" @submit=${submit(send)}>
    <label class="wide">${t("GPS trace, as CSV or GPX")}<input name="trace" type="file" accept=".csv,.tsv,.txt,.gpx" required></label>
    <label>${t("Datum")}<select name="datum">
      <option value="">${t("As set up")}</option><option value="wgs84">WGS-84</option><option value="gcj02">GCJ-02</option>
    </select></label>
    <button class="primary">${t("Upload")}</button>
    <output></output>
  </form>`,
  );

function comparison({ surveys, gates, inspect }, label, chosen) {
  const total = field => gates.filter(gate => gate.direction === "out").reduce((sum, gate) => sum + gate[field], 0);
  const [page, widest] = [pageOf(gates, 20), gates.slice(0, 15)];
  const choices = surveys.map(survey => [survey.id, `${survey.fileName} · ${moment(survey.receivedAt)}`]);
  return html`
    ${surveys.length > 1
      ? html`<div class="row">${filter(t("Trace"), "survey", [...choices, ["all", t("All, added up")]], chosen ?? surveys.at(-1).id)}</div>`
      : nothing}
    ${tiles([
      [t("Loads planned"), number(total("plannedLoads")), tonnes(total("plannedTonnes"))],
      [t("Loads seen"), number(total("seenLoads")), tonnes(total("seenTonnes"))],
      [t("Places to inspect"), number(inspect.length), "", inspect.length ? "bad" : ""],
    ])}
    ${card(
      t("Plan against GPS, the widest gaps first"),
      html`
      ${chart(
        t("Plan against GPS, the widest gaps first"),
        "bar",
        {
          labels: widest.map(gate => `${gate.site} ${word(gate.direction)}`),
          datasets: [
            series(
              t("Planned"),
              widest.map(gate => gate.plannedLoads),
              "empty",
            ),
            series(
              t("Seen"),
              widest.map(gate => gate.seenLoads),
              "loaded",
            ),
          ],
        },
        { scales: { x: { grid: { display: false } }, y: axis(t("Loads"), { ticks: { precision: 0 } }) } },
      )}
      ${table(
        [
          [t("Site"), gate => label(gate.site)],
          [t("Direction"), gate => word(gate.direction)],
          [t("Planned"), gate => number(gate.plannedLoads), "number"],
          [t("Seen"), gate => number(gate.seenLoads), "number"],
          [t("Difference"), gate => signed(gate.seenLoads - gate.plannedLoads), "number"],
        ],
        page.items,
      )}${pager(page)}`,
    )}
    ${
      !inspect.length
        ? nothing
        : card(
            t("Places to inspect"),
            html`${hint(t("A loaded truck stood here, away from any site."))}${table(
              [
                [t("Truck"), stop => stop.truck],
                [t("Time"), stop => clock(stop.from)],
                [t("Minutes"), stop => number(stop.minutes), "number"],
                [t("Place"), stop => `${stop.lat}, ${stop.lon}`],
                [t("Loaded at"), stop => label(stop.loadedAt)],
                [t("Delivered to"), stop => (stop.deliveredTo ? label(stop.deliveredTo) : t("Not seen"))],
              ],
              inspect,
              { stacked: true },
            )}`,
          )
    }
    <p class="files">${surveys
      .filter(survey => survey.isCounted)
      .slice(-1)
      .map(survey =>
        ["loads.csv", "inspect.csv", "stops.csv", "legs.csv"].map(name => html`<a href=${url(`gps/${survey.id}/${name}`)}>${name}</a> `),
      )}</p>`;
}

export default async function ({ label, path, query }) {
  const found = await get(`${path}/gps`, { survey: query.survey });
  return html`
    ${found.surveys.length ? comparison(found, label, query.survey) : notice(t("No trace shows a load on this date yet."))}
    ${hasRole("dispatcher") ? traceForm() : nothing}`;
}
