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

/** Only dates that have both sides are added up, so that tickets which are still to come do not look like a shortfall. */
function headline(days) {
  const both = days.filter(day => day.forecast && day.actual);
  const [forecast, actual] = [totalOf(both.map(day => day.forecast)), totalOf(both.map(day => day.actual))];
  return !both.length
    ? notice(t("No date has both orders and tickets yet."))
    : html`
      ${hint(t("Dates with both orders and tickets: {0}. Pollution is estimated from the roads between tickets.", both.length))}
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
  const datasets = [side(t("Forecast"), "forecast", "empty"), side(t("By the tickets"), "actual", "loaded")];
  return card(title, chart(title, "bar", { labels: days.map(day => day.date.slice(5)), datasets }, { scales: { y: axis(title) } }));
}

const dayTable = days =>
  table(
    [
      [t("Date"), day => day.date, "whole"],
      ...measures().map(({ title, of, digits }) => [
        title,
        day => html`${number(day.actual && of(day.actual), digits)} <span class="hint">/ ${number(day.forecast && of(day.forecast), digits)}</span>`,
        "number",
      ]),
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
      ${card(t("Day by day: by the tickets / forecast"), dayTable(days))}
      ${card(t("Sites whose loads never arrived"), missingLoads(days))}`;
}
