// One table of the setup as a grid of the cells in its file. The server reads them, just as it reads an upload.
import { render } from "../vendor/lit-html.js";
import { currentRoute, refresh, updateQuery } from "../route.js";
import { html, nothing, hint, options, pageOf, pager, search } from "../parts.js";
import { t, word } from "../words.js";
import { columnTitle } from "./setupwords.js";

const pageSize = 25;
const suggestions = { kind: ["production", "backfill", "facility", "charger", "depot"], power: ["diesel", "electric"] };
const examples = {
  open_hours: "08:00-12:00 13:00-18:00",
  hours: "07:00-09:00 17:00-19:00",
  date: "2026-03-02",
  from_date: "2026-03-02",
  until_date: "2026-03-31",
  days: t("Mon-Fri"),
  out_of_service: "2026-03-02",
};

/** Each row with the number that a problem gives it: its line in the saved file, where a cell with line breaks takes up several. */
function numbered({ titles, header, rows }) {
  const height = cells => cells.join("").split("\n").length;
  let next = 1 + [...titles, header].reduce((sum, cells) => sum + height(cells), 0);
  return rows.map(cells => {
    const number = next;
    next += height(cells);
    return { cells, number };
  });
}

/** Chinese characters are twice as wide. */
const widthOf = texts => Math.min(32, Math.max(6, ...texts.map(text => text.length + (text.match(/[\u2e80-\uffff]/g)?.length ?? 0))));

const choiceList = ([column, values]) =>
  html`<datalist id="${column}-choices">${values.map(value => html`<option value=${value}>${word(value)}</option>`)}</datalist>`;

function heading(text, column) {
  const title = column ? columnTitle(column.name, column.isInStandardUnit) : t("Not used");
  return html`<th scope="col">${title}<small>${text}</small></th>`;
}

function cellInput(grid, { cells, number }, at, size, changed) {
  const column = grid.columns[at]?.name;
  const label = t("{0}, row {1}", grid.header[at], number);
  const typed = event => {
    cells[at] = event.target.value;
    changed();
  };

  // An <input> would drop a cell's line breaks.
  return cells[at].includes("\n")
    ? html`<textarea aria-label=${label} rows="2" .value=${cells[at]} @input=${typed}></textarea>`
    : html`<input aria-label=${label} size=${size} list=${suggestions[column] ? `${column}-choices` : nothing} autocomplete="off"
        title=${examples[column] ? t("Such as {0}", examples[column]) : nothing} .value=${cells[at]} @input=${typed}>`;
}

function rowsTable(grid, rows, { changed, badRows }) {
  const sizes = grid.header.map((_, at) => widthOf([examples[grid.columns[at]?.name] ?? "", ...rows.map(row => row.cells[at])]));
  const remove = row => () => {
    grid.rows.splice(grid.rows.indexOf(row.cells), 1);
    changed({ hasMovedRows: true });
    refresh();
  };
  const cell = (row, at) => html`<td>${changed ? cellInput(grid, row, at, sizes[at], changed) : row.cells[at]}</td>`;

  // A new element on each render. Otherwise lit-html would reuse inputs, and leave typed text in the wrong row.
  const container = Object.assign(document.createElement("div"), { className: "table grid" });
  render(
    html`<table>
      <thead><tr><th class="number">${t("Row")}</th>${grid.header.map((text, at) => heading(text, grid.columns[at]))}<td></td></tr></thead>
      <tbody>${rows.map(
        row => html`<tr class=${badRows.has(row.number) ? "bad" : ""}>
          <th scope="row" class="number">${row.number}</th>${row.cells.map((_, at) => cell(row, at))}
          <td>${changed ? html`<button aria-label=${t("Remove row {0}", row.number)} @click=${remove(row)}>✕</button>` : nothing}</td>
        </tr>`,
      )}</tbody>
    </table>`,
    container,
  );
  return container;
}

function additions(grid, changed) {
  const addRow = () => {
    grid.rows.push(grid.header.map(() => ""));
    grid.hasNewRow = true;
    changed();
    updateQuery({ search: null, offset: Math.floor((grid.rows.length - 1) / pageSize) * pageSize || null });
  };
  const addColumn = ({ target }) => {
    const name = target.value;
    target.value = "";
    grid.header.push(name);
    grid.columns.push({ name, isInStandardUnit: true });
    grid.rows.forEach(cells => cells.push(""));
    grid.absentColumns = grid.absentColumns.filter(each => each !== name);
    changed();
    refresh();
  };
  const absent = [["", t("Add a column")], ...grid.absentColumns.map(name => [name, columnTitle(name, true)])];
  return html`<p class="row">
    <button @click=${addRow}>${t("Add a row")}</button>
    ${absent.length > 1 ? html`<select aria-label=${t("Add a column")} @change=${addColumn}>${options(absent, "")}</select>` : nothing}
  </p>`;
}

/** Edits change `grid` in place, and then call `changed`. Without that function, the cells are only shown. */
export function gridView(grid, { changed, badRows }) {
  const wanted = (currentRoute().query.search ?? "").toLowerCase();
  const page = pageOf(numbered(grid).filter(row => row.cells.some(cell => cell.toLowerCase().includes(wanted))), pageSize);
  const shown = rowsTable(grid, page.items, { changed, badRows });
  if (grid.hasNewRow) {
    grid.hasNewRow = false;
    requestAnimationFrame(() => /** @type {HTMLElement | null} */ (shown.querySelector("tbody tr:last-child input"))?.focus());
  }

  return html`
    ${grid.rows.length > pageSize || wanted ? html`<div class="row">${search(t("Find a row"))}</div>` : nothing}
    ${grid.titles.map(cells => hint(cells.join(" ")))}
    ${shown}${grid.rows.length ? pager(page) : hint(t("There are no rows."))}
    ${changed ? additions(grid, changed) : nothing}
    ${Object.entries(suggestions).map(choiceList)}`;
}

/** The query of the grid's page that holds a row. */
export const pageWith = (grid, number) => ({
  offset: Math.floor(Math.max(0, numbered(grid).findIndex(row => row.number === number)) / pageSize) * pageSize || null,
});
