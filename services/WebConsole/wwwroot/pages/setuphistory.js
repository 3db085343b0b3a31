// The setup's versions, and what changed in each.
import { get, url } from "../api.js";
import { link } from "../route.js";
import { html, nothing, badge, card, hint, pager, table } from "../parts.js";
import { t, moment, number } from "../words.js";
import { columnTitle, tableName } from "./setupwords.js";

const sources = { console: t("The console"), command: t("The command line"), configuration: t("The configured scenario") };

export const signature = ({ storedAt, by, source }) => [moment(storedAt), by, sources[source]].filter(Boolean).join(" · ");

// Without `download`, the browser starts to leave the page, and so asks about a draft's unsaved changes.
const fileLink = (version, name) => html`<a href=${url(`setups/${version}/files/${encodeURIComponent(name)}`)} download=${name}>${name}</a>`;

export const fileLinks = (version, names) =>
  html`<span class="files">${names.map(name => html`${fileLink(version, name)} `)}</span>`;

function cellChange(kind, { column, before, after }) {
  const value = kind === "changed" ? html`<del>${before || "–"}</del> → <ins>${after || "–"}</ins>` : before || after;
  return html`<span class="cell"><span class="hint">${columnTitle(column)}</span> ${value}</span> `;
}

function tableChange({ table: name, added, changed, removed, rows, addedColumns, removedColumns }) {
  const total = added + changed + removed;
  const columns = [
    [t("Change"), row => badge(row.kind), "whole"],
    [t("What"), row => row.key, "loose"],
    [t("Cells"), row => row.cells.map(cell => cellChange(row.kind, cell)), "loose"],
  ];
  return card(
    tableName(name),
    html`
    ${total ? hint(t("Added: {0}. Changed: {1}. Removed: {2}.", number(added), number(changed), number(removed))) : hint(t("No row differs."))}
    ${addedColumns.length ? html`<p>${t("New headers: {0}", addedColumns.join(", "))}</p>` : nothing}
    ${removedColumns.length ? html`<p>${t("Headers that have gone: {0}", removedColumns.join(", "))}</p>` : nothing}
    ${total ? table(columns, rows, { stacked: true }) : nothing}
    ${total > rows.length ? hint(t("Only the first {0} are listed.", number(rows.length))) : nothing}`,
  );
}

export const changeCards = changes => (changes.length ? changes.map(tableChange) : hint(t("Nothing differs.")));

export async function history(query) {
  const page = await get("setups", { offset: query.offset, limit: 20 });
  const columns = [
    [t("Version"), setup => html`<a href=${link(`setup/history/${setup.version}`)}>${t("Version {0}", setup.version)}</a>`, "whole"],
    [t("When"), setup => moment(setup.storedAt), "whole"],
    [t("Who"), setup => setup.by ?? "–", "loose"],
    [t("How"), setup => sources[setup.source] ?? "–"],
    [t("Files changed"), setup => setup.changedFiles.join(", ")],
  ];
  return card(t("All versions"), html`${table(columns, page.items, { stacked: true })}${pager(page)}`);
}

/** Versions are numbered from 1 without gaps, which gives each one's place in the list. */
export async function versionView(version, latest) {
  const changes = await get(`setups/${encodeURIComponent(version)}/changes`);
  const [setup] = (await get("setups", { offset: latest.version - version, limit: 1 })).items;
  return html`
    ${card(t("Version {0}", version), html`<p>${signature(setup)}</p><p>${fileLinks(version, setup.files)}</p>`)}
    ${changeCards(changes)}`;
}
