import { get } from "../api.js";
import { updateQuery } from "../route.js";
import { html, nothing, filter, hint, legend, pageOf, pager, table } from "../parts.js";
import { t, number, tonnes, word } from "../words.js";
import "../flowmap.js";

export default async function ({ label, path, query }) {
  const { isSchematic, sites, flows } = await get(`${path}/flows`);
  const shown = flows.filter(flow => !query.site || flow.from === query.site || flow.to === query.site);
  const trips = count => t("{0} trips", number(count));

  /** @type {[style: string, name: string, amountOf: (flow: any) => number, describe: (amount: number) => string][]} */
  const layers =
    query.show === "trucks"
      ? [
          ["diesel", t("Diesel"), flow => flow.dieselTrips, trips],
          ["electric", t("Electric"), flow => flow.electricTrips, trips],
        ]
      : [["waste", t("Waste"), flow => flow.tonnes, tonnes]];
  const arcs = layers.flatMap(([style, name, amountOf, describe], at) =>
    shown.filter(amountOf).map(flow => ({
      ...flow,
      style,
      amount: amountOf(flow),
      bend: 0.12 + 0.12 * at,
      label: `${label(flow.from)} → ${label(flow.to)} · ${name} ${describe(amountOf(flow))}`,
    })),
  );
  const drawing = {
    isSchematic,
    sites,
    arcs,
    describe: site => `${label(site.id)} · ${word(site.kind)}`,
    onSite: site => updateQuery({ site: site.id === query.site ? null : site.id }),
  };
  const weight = flow => layers.reduce((sum, [, , amountOf]) => sum + amountOf(flow), 0);
  const page = pageOf(
    shown.filter(weight).toSorted((a, b) => weight(b) - weight(a)),
    10,
  );
  return html`
    <section class="card">
      <div class="row">
        ${filter(t("Show"), "show", [
          ["", t("Waste")],
          ["trucks", t("Trucks, loaded and empty")],
        ])}
        ${filter(t("Site"), "site", [["", t("All")], ...sites.map(site => [site.id, label(site.id)])])}
      </div>
      <cw-map .drawing=${drawing}></cw-map>
      ${legend([...layers, ...[...new Set(sites.map(site => site.kind))].map(kind => [`dot ${kind}`, word(kind)])])}
      ${hint(t("A wider arc carries more, and each bends to its right. Click a site to see only its flows."))}
      ${isSchematic ? hint(t("Some sites have no coordinates, so all are placed by their road distances, and north is unknown.")) : nothing}
      ${table(
        [
          [t("From"), flow => label(flow.from)],
          [t("To"), flow => label(flow.to)],
          [t("Tonnes"), flow => number(flow.tonnes), "number"],
          [t("Diesel trips"), flow => number(flow.dieselTrips), "number"],
          [t("Electric trips"), flow => number(flow.electricTrips), "number"],
        ],
        page.items,
      )}
      ${pager(page)}
    </section>`;
}
