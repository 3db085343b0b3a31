import { get } from "../api.js";
import { axis, chart, series } from "../charts.js";
import { html, nothing, card, hint, notice, table, tiles } from "../parts.js";
import { t, moneyTitle, number, pollutionTitle } from "../words.js";

const MAX_SITES = 50;

const measures = () => [
  { title: t("Tonnes"), of: side => side.tonnes },
  { title: t("Electric share, %"), of: side => 100 * side.electricShare, digits: 1 },
  { title: pollutionTitle(t("Pollution")), of: side => side.pollution },
  { title: moneyTitle(t("Subsidy")), of: side => side.subsidy },
];

function totalOf(sides) {
  const sum = of => sides.reduce((total, side) => total + of(side), 0);
  const tonnes = sum(side => side.tonnes);
  const electricShare = tonnes && sum(side => side.tonnes * side.electricShare) / tonnes;
  return { tonnes, electricShare, pollution: sum(side => side.pollution), subsidy: sum(side => side.subsidy) };
}

/** The tickets are set against the forecast for just their own loads, so that tickets which are missing do not look like a cleaner day. */
function headline(days) {
  const both = days.filter(day => day.comparable);
  const [forecast, actual] = [totalOf(both.map(day => day.comparable)), totalOf(both.map(day => day.actual))];
  const incomplete = days.filter(day => day.completeness != null && day.completeness < 1).length;
  return !both.length
    ? notice(t("No date has both orders and tickets yet."))
    : html`
      ${hint(t("Dates with both orders and tickets: {0}. Pollution is estimated from the roads between tickets.", both.length))}
      ${incomplete ? notice(t("Dates with ordered loads that have no ticket: {0}. The forecast here leaves those out.", incomplete)) : nothing}
      ${tiles(measures().map(({ title, of, digits }) => [title, number(of(actual), digits), t("Forecast: {0}", number(of(forecast), digits))]))}`;
}

function dayChart(days, { title, of }) {
  const side = (label, key, colour) =>
    series(
      label,
      days.map(day => day[key] && of(day[key])),
      colour,
      { maxBarThickness: 40 },
    );
  const datasets = [side(t("Forecast for these loads"), "comparable", "empty"), side(t("By the tickets"), "actual", "loaded")];
  return card(title, chart(title, "bar", { labels: days.map(day => day.date.slice(5)), datasets }, { scales: { y: axis(title) } }));
}

const dayTable = days =>
  table(
    [
      [t("Date"), day => day.date, "whole"],
      [t("Ordered loads with a ticket"), day => (day.completeness == null ? "–" : `${number(Math.floor(100 * day.completeness))}%`), "number"],
      ...measures().map(({ title, of, digits }) => {
        const figure = side => number(side && of(side), digits);
        return [title, day => html`${figure(day.actual)} <span class="hint">/ ${figure(day.comparable)}</span>`, "number"];
      }),
      [t("Tickets held"), day => number(day.heldTickets), "number"],
    ],
    days,
    { stacked: true },
  );

function missingLoads(days) {
  const bySite = Map.groupBy(
    days.flatMap(day => day.missing),
    row => row.site,
  );
  const sum = (rows, of) => rows.reduce((total, row) => total + of(row), 0);
  const sites = [...bySite].map(([site, rows]) => ({
    site,
    dates: rows.length,
    ordered: sum(rows, row => row.orderedLoads),
    loads: sum(rows, row => row.orderedLoads - row.arrivedLoads),
    tonnes: sum(rows, row => row.orderedTonnes - row.arrivedTonnes),
  }));
  const columns = [
    [t("Site"), row => row.site],
    [t("Dates short"), row => number(row.dates), "number"],
    [t("Loads ordered on them"), row => number(row.ordered), "number"],
    [t("Loads with no ticket"), row => number(row.loads), "number"],
    [t("Tonnes short"), row => number(row.tonnes), "number"],
  ];
  return !sites.length
    ? hint(t("On the dates that have tickets, every load that was ordered has one."))
    : html`
      ${hint(t("These loads were not moved, or went to a place that has sent no tickets."))}
      ${table(columns, sites.sort((a, b) => b.loads - a.loads).slice(0, MAX_SITES))}
      ${sites.length > MAX_SITES ? hint(t("Sites not shown, which lack fewer loads: {0}.", sites.length - MAX_SITES)) : nothing}`;
}

export default async function ({ dates }) {
  const { days } = await get("outcome", dates);
  return !days.length
    ? hint(t("Nothing is booked on these dates."))
    : html`
      ${headline(days)}
      <div class="pair">${measures().map(measure => dayChart(days, measure))}</div>
      ${card(t("Day by day: by the tickets / forecast for these loads"), dayTable(days))}
      ${card(t("Sites whose loads never arrived"), missingLoads(days))}`;
}
