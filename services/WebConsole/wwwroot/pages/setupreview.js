// The last step of a change to the setup: its problems, what differs and what follows from it, and saving.
import { post, session } from "../api.js";
import { go, link } from "../route.js";
import { html, nothing, card, hint, message, notice, problemRows, submit } from "../parts.js";
import { t } from "../words.js";
import { discard, draft, request } from "./setupdraft.js";
import { pageWith } from "./setupgrid.js";
import { changeCards } from "./setuphistory.js";
import { tableName, tableNames } from "./setupwords.js";

export const tableOf = problem => problem.file.split(".")[0].toLowerCase();

/** Makes a problem's file a link to its table, at the page that holds its row. */
function located(problem) {
  const table = tableOf(problem);
  const grid = draft.edits.get(table)?.grid;
  const name = problem.file === table ? tableName(table) : problem.file;
  const address = link(`setup/${table}`, grid && pageWith(grid, problem.row));
  return tableNames.has(table) ? { ...problem, file: html`<a href=${address}>${name}</a>` } : problem;
}

const problemCard = (title, problems) => (problems.length ? card(title, problemRows(problems.map(located), t("Where"))) : nothing);

async function save(fields) {
  const { version } = await post("setups", request(fields.get("name")));
  discard();
  go(`setup/history/${version}`, { saved: true });
}

const saveForm = () => html`
  <form class="card" @submit=${submit(save)}>
    ${hint(t("Nights that start from now on use it. Orders that are out do not change."))}
    <div class="row">
      ${session.name ? nothing : html`<label>${t("Your name")}<input name="name" maxlength="100" required></label>`}
      <button class="primary">${t("Save the setup")}</button>
    </div>
    <output></output>
  </form>`;

export async function review() {
  if (!draft.edits.size) {
    return hint(t("Nothing differs."));
  }

  try {
    const { changes, warnings, effects } = await post("setups/preview", request());
    draft.problems = [];
    return html`
      ${changeCards(changes)}${problemCard(t("What follows from it"), effects)}${problemCard(t("Warnings about the files"), warnings)}
      ${changes.length ? saveForm() : nothing}`;
  } catch (error) {
    if (error.status === 409) {
      return notice(
        html`${t("Somebody has changed the same table meanwhile. Discard all, and start again from the latest version.")}
          <a href=${link("setup/history")}>${t("See who changed what")}</a>${hint(message(error.message))}`,
        "bad",
      );
    }

    if (!error.problems?.length) {
      throw error;
    }

    draft.problems = error.problems.filter(problem => problem.code.startsWith("E"));
    return html`${notice(t("Nothing is saved until these errors are mended."), "bad")}${problemCard(t("Problems"), error.problems)}`;
  }
}
