import { render } from "../vendor/lit-html.js";
import { get, hasRole, Problem } from "../api.js";
import { go, link, refresh } from "../route.js";
import { html, nothing, card, hint, notice, problemRows, submit } from "../parts.js";
import { t, number } from "../words.js";
import { change, discard, draft } from "./setupdraft.js";
import { gridView } from "./setupgrid.js";
import { fileLinks, history, signature, versionView } from "./setuphistory.js";
import { review, tableOf } from "./setupreview.js";
import { tableName, tableNames } from "./setupwords.js";

const maxMegabytes = 64;
const optionalTables = ["trucks", "bans", "distances"];

const purposes = {
  sites: t("To close a site, remove its row. A new site also needs its distances, if the setup has that table."),
  fleets: t("A fleet's trucks are alike. If the trucks table lists them, it also gives their number."),
  trucks: t("A fleet that is listed here has just these trucks, and its orders go by their plates."),
  bans: t("These hold every day, unless they name calendar dates or days of the week. An empty cell means all."),
  distances: t("Download the table, add a new site's roads both ways, and upload it. Without one, distances come from coordinates or routing."),
};

// Typing must not redraw the page, so the notice of unsaved changes is drawn on its own.
const unsaved = Object.assign(document.createElement("div"), { className: "unsaved" });

function showUnsaved(view) {
  const discardAll = () => {
    discard();
    view === "review" ? go("setup") : refresh();
  };
  const content = html`
    <b>${t("Not saved yet: {0}", [...draft.edits.keys()].map(tableName).join(", "))}</b>
    ${view === "review" ? nothing : html`<a class="button primary" href=${link("setup/review")}>${t("Review the changes")}</a>`}
    <button @click=${discardAll}>${t("Discard all")}</button>`;
  unsaved.classList.toggle("last", view === "review");
  render(draft.edits.size ? notice(content) : nothing, unsaved);
}

const base64 = file =>
  new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(String(reader.result).split("base64,")[1] ?? ""), onerror: reject });
    reader.readAsDataURL(file);
  });

function uploadForm(version, table, hasFile) {
  const take = async fields => {
    const file = fields.get("table");
    if (file.size > maxMegabytes * 2 ** 20) {
      throw new Problem(422, { detail: t("The file is over the limit of {0} MB.", number(maxMegabytes)) });
    }

    change(version, table, { file: { name: file.name, content: await base64(file) } });
    go("setup/review");
  };
  const remove = () => {
    change(version, table, { remove: true });
    go("setup/review");
  };
  return html`<form class="row" @submit=${submit(take)}>
    <label class="wide">${t("The whole table, as CSV or xlsx, up to {0} MB", maxMegabytes)}
      <input name="table" type="file" accept=".csv,.tsv,.txt,.xlsx,.xls" required></label>
    <button>${t("Upload and review")}</button>
    ${hasFile && optionalTables.includes(table) ? html`<button type="button" @click=${remove}>${t("Remove this table")}</button>` : nothing}
    <output></output>
  </form>`;
}

async function cells(version, table, edit) {
  const problems = draft.problems.filter(problem => tableOf(problem) === table);
  if (edit && !edit.grid) {
    return html`${problems.length ? problemRows(problems) : nothing}
      <p>${edit.file ? t("{0} is to replace this table.", edit.file.name) : t("This table is to be removed.")}</p>`;
  }

  // The user may start typing while the stored cells are on their way, so the draft is looked at again afterwards.
  const stored = table === "distances" || edit ? null : await get(`setups/${version}/tables/${table}`);
  const grid = draft.edits.get(table)?.grid ?? stored;
  const changed = ({ hasMovedRows = false } = {}) => {
    change(version, table, { grid });
    draft.problems = hasMovedRows ? [] : draft.problems;
    showUnsaved(table);
  };
  return html`${problems.length ? problemRows(problems) : nothing}
    ${grid && gridView(grid, { changed: hasRole("dispatcher") && changed, badRows: new Set(problems.map(problem => problem.row)) })}`;
}

async function tableView(table, latest) {
  const [version, edit] = [draft.version ?? latest.version, draft.edits.get(table)];
  const files = latest.files.filter(file => tableOf({ file }) === table);
  const undo = () => {
    discard(table);
    refresh();
  };
  return html`
    ${card(
      tableName(table),
      html`${hint(purposes[table])}${await cells(version, table, edit)}
      ${edit ? html`<p class="row"><button @click=${undo}>${t("Discard the change to this table")}</button></p>` : nothing}`,
    )}
    ${card(
      t("As a file"),
      html`<p>${files.length ? html`${t("Download:")} ${fileLinks(latest.version, files)}` : t("The setup has no such file.")}</p>
      ${hasRole("dispatcher") ? uploadForm(version, table, files.length > 0) : nothing}`,
    )}`;
}

function content(view, version, query, latest) {
  if (view === "history") {
    return version ? versionView(version, latest) : history(query);
  }

  return view === "review" ? review() : tableNames.has(view) ? tableView(view, latest) : notice(t("This was not found."), "bad");
}

/** The sites, fleets, trucks, standing bans and distances that nights are planned with. */
export default async function ({ parts: [, view = "sites", version], query }) {
  const [latest] = (await get("setups", { limit: 1 })).items;
  if (!latest) {
    return html`<h1>${t("Setup")}</h1>${notice(t("No setup is stored yet. The first comes from cw setup store, with its settings."))}`;
  }

  showUnsaved(view);
  return html`
    <div class="title"><h1>${t("Setup")}</h1><span class="hint">${t("Version {0}", latest.version)} · ${signature(latest)}</span></div>
    <nav class="tabs">${[...tableNames, ["history", t("History")]].map(
      ([path, name]) => html`<a href=${link(`setup/${path}`)} aria-current=${path === view ? "page" : nothing}>${name}</a>`,
    )}</nav>
    ${query.saved ? notice(t("Version {0} is saved. Nights that start from now on use it.", version), "good") : nothing}
    ${await content(view, version, query, latest)}
    ${unsaved}`;
}
