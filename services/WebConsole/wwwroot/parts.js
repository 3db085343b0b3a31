// Shared UI components. lit-html inserts every value as text, so users' names cannot inject markup.
import { html, render, nothing } from "./vendor/lit-html.js";
import { currentRoute, link, updateQuery, refresh } from "./route.js";
import { t, number, word } from "./words.js";
import { message } from "./messages.js";

export { html, nothing, message };

/** @typedef {unknown} Content Whatever lit-html can render. */
/** @typedef {Error & { status?: number, problems?: InputProblem[] }} Failure A Problem of the API, or an error that has no status. */
/** @typedef {(fields: FormData, form: HTMLFormElement) => Content} Work */

/**
 * @param {string} value
 * @param {Content} text
 */
export const badge = (value, text = word(value)) => html`<span class="badge ${value}">${text}</span>`;

/** @param {Content} content */
export const notice = (content, tone = "") => html`<div class="notice ${tone}" role=${tone === "bad" ? "alert" : "status"}>${content}</div>`;

/**
 * @param {Content} title
 * @param {Content} content
 */
export const card = (title, content) => html`<section class="card"><h2>${title}</h2>${content}</section>`;

/** @param {Content} text */
export const hint = text => html`<p class="hint">${text}</p>`;

/** @param {Content[][]} items */
export const tiles = items =>
  html`<dl class="tiles">${items.map(
    ([label, value, remark, tone = ""]) => html`<div class=${tone}><dt>${label}</dt><dd>${value}</dd><dd class="hint">${remark}</dd></div>`,
  )}</dl>`;

/** @param {Content[][]} items */
export const legend = items => html`<p class="legend">${items.map(([style, name]) => html`<span><i class=${style}></i>${name}</span>`)}</p>`;

/**
 * The items if the condition holds, and otherwise none: for a column or tile that only some days have.
 * @template T
 * @param {unknown} condition
 * @param {T[]} items
 */
export const only = (condition, ...items) => (condition ? items : []);

/**
 * Each column is [title, row => cell, CSS class]. On a phone, a stacked table shows each row as a card. A row with a remark is one line
 * across the table.
 * @param {any[][]} columns
 * @param {any[]} rows
 * @param {{ stacked?: boolean, styleOf?: (row: any) => string }} settings
 */
export const table = (columns, rows, { stacked = false, styleOf = () => "" } = {}) => html`
  <div class="table ${stacked ? "stacked" : ""}"><table>
    <thead><tr>${columns.map(([title, , style = ""]) => html`<th class=${style}>${title}</th>`)}</tr></thead>
    <tbody>${rows.map(row =>
      row.remark
        ? html`<tr class="remark"><td colspan=${columns.length}>${row.remark}</td></tr>`
        : html`<tr class=${styleOf(row)}>${columns.map(
            ([title, cell, style = ""]) => html`<td class=${style} data-title=${title}><span>${cell(row)}</span></td>`,
          )}</tr>`,
    )}</tbody>
  </table></div>`;

/** @param {{ total: number, offset: number, limit: number }} page */
export function pager({ total, offset, limit }, key = "offset") {
  /** @param {number} start */
  const to = start => link(currentRoute().path, { ...currentRoute().query, [key]: start || null });
  return total <= limit && offset === 0
    ? nothing
    : html`
    <p class="pager">
      <a class="button" href=${offset > 0 ? to(Math.max(0, offset - limit)) : nothing}>${t("Previous")}</a>
      <span>${t("{0} to {1} of {2}", number(Math.min(total, offset + 1)), number(Math.min(total, offset + limit)), number(total))}</span>
      <a class="button" href=${offset + limit < total ? to(offset + limit) : nothing}>${t("Next")}</a>
    </p>`;
}

/**
 * Pages a list in the browser, in the same shape as the API's pages.
 * @template T
 * @param {T[]} items
 */
export function pageOf(items, limit = 50) {
  const offset = Number(currentRoute().query.offset ?? 0);
  return { items: items.slice(offset, offset + limit), total: items.length, offset, limit };
}

/**
 * @param {Content[][]} choices
 * @param {unknown} [chosen]
 */
export const options = (choices, chosen) =>
  choices.map(([value, name]) => html`<option value=${value} .selected=${value === chosen}>${name}</option>`);

/**
 * A drop-down whose value is kept in the URL's query.
 * @param {string} label
 * @param {string} key
 * @param {Content[][]} choices
 */
export function filter(label, key, choices, chosen = currentRoute().query[key] ?? "") {
  /** @param {{ target: HTMLSelectElement }} event */
  const changed = event => updateQuery({ [key]: event.target.value });
  return html`
  <label>${label}<select name=${key} @change=${changed}>${options(choices, chosen)}</select></label>`;
}

/** @param {string} label */
export function search(label) {
  /** @param {{ target: HTMLInputElement & { timer?: number } }} event */
  const typed = event => {
    clearTimeout(event.target.timer);
    event.target.timer = setTimeout(() => event.target.isConnected && updateQuery({ search: event.target.value }), 250);
  };
  return html`<label class="wide">${label}<input type="search" value=${currentRoute().query.search ?? ""} @input=${typed}></label>`;
}

/**
 * `placeTitle` heads a column for each problem's file, where they are not all about one.
 * @param {InputProblem[]} problems
 * @param {string} [placeTitle]
 */
export function problemRows(problems, placeTitle) {
  /** @type {[string | undefined, (problem: InputProblem) => Content, string?][]} */
  const [place, ...others] = [
    [placeTitle, problem => problem.file, "whole"],
    [t("Row"), problem => problem.row ?? "–", "number"],
    [t("Problem"), problem => html`${badge(problem.code.startsWith("E") ? "failed" : "proposed", problem.code)} ${message(problem.cause)}`],
    [t("What to do"), problem => t(problem.remedy)],
  ];
  return table([...only(placeTitle, place), ...others], problems, { stacked: true });
}

/** @param {Failure} error */
export function errorNotice(error) {
  /** @type {Record<number, string>} */
  const refusals = { 403: t("You may not do this."), 404: t("This was not found."), 429: t("Please wait a moment.") };
  const lead = error.status ? (refusals[error.status] ?? t("This could not be done.")) : t("The server does not answer.");
  return error.problems?.length
    ? html`${notice(t("{0} was refused, and nothing of it was taken.", error.problems[0].file), "bad")}${problemRows(error.problems)}`
    : notice(html`<b>${lead}</b> <span class="lines">${message(error.message)}</span>`, "bad");
}

/**
 * Makes a submit handler that disables the form's buttons while work runs, and renders the result or error in its <output>. An
 * output that may get a form of its own stands right after the form instead.
 * @type {(work: Work) => (event: SubmitEvent) => Promise<void>}
 */
export const submit = work => async event => {
  event.preventDefault();
  const form = /** @type {HTMLFormElement} */ (event.currentTarget);
  const buttons = form.querySelectorAll("button");
  const output = /** @type {HTMLOutputElement} */ (form.querySelector("output") ?? form.nextElementSibling);
  const fields = new FormData(form, event.submitter);
  buttons.forEach(button => (button.disabled = true));
  render(hint(t("Working…")), output);
  try {
    render((await work(fields, form)) ?? nothing, output);
  } catch (thrown) {
    const error = /** @type {Failure} */ (thrown);
    render(errorNotice(error), output);
    if (error.status === 401) {
      refresh();
    }
  } finally {
    buttons.forEach(button => (button.disabled = false));
  }
};

/**
 * A form with a single button.
 * @param {string} name
 * @param {Work} work
 */
export const action = (name, work, style = "") =>
  html`<form class="action" @submit=${submit(work)}><button class=${style}>${name}</button><output></output></form>`;
