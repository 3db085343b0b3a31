// Uploading a weighbridge's export, and saying once what its columns hold.
import { refresh } from "../route.js";
import { html, nothing, hint, message, notice, only, options, problemRows, submit, table } from "../parts.js";
import { t, number } from "../words.js";
import { cash } from "./cash.js";
import { upload } from "./upload.js";

const MEGABYTES = 64;

const meanings = () => [
  ["", t("Not known")],
  ["ticket", t("Ticket")],
  ["truck", t("Truck")],
  ["site", t("Site")],
  ["time", t("Time")],
  ["date", t("Date")],
  ["net_t", t("Net weight")],
  ["gross_t", t("Gross weight")],
  ["tare_t", t("Tare")],
  ["from", t("Where it was loaded")],
  ["material", t("Material")],
  ["status", t("Status")],
  ["void", t("Yes means void")],
  ["valid", t("No means void")],
  ["finished", t("No means unfinished")],
  ["direction", t("In or out")],
  ["unit", t("Unit of weight")],
  ["deduction", t("Deduction")],
  ["payable", t("Weight after deductions")],
  ["doubt", t("Hold the ticket unless it is empty")],
  ["ignore", t("Ignore, whatever it says")],
];

async function settle(file, query) {
  const { counts, warnings, alerts } = await upload("tickets", file, MEGABYTES, { name: file.name, ...query });
  const [tickets, paid, held] = [counts.tickets, counts.paid, counts.held].map(count => number(count));
  const lines = [
    t("Tickets: {0}. Paid: {1}. Held: {2}. The subsidy changes by {3}.", tickets, paid, held, cash(counts.subsidy)),
    ...only(counts.cancelled, t("Cancelled by the weighbridge, or replaced by another row: {0}.", number(counts.cancelled))),
    ...only(counts.copies, t("Copies of tickets that had come before, and are not paid again: {0}.", number(counts.copies))),
    ...only(counts.corrected, t("Earlier tickets whose status has changed: {0}.", number(counts.corrected))),
    ...only(counts.late, t("Entries for dates that are closed: {0}. They go into the open period.", number(counts.late))),
  ];
  refresh();
  return html`
    ${notice(lines.map(line => html`<p>${line}</p>`), "good")}
    ${alerts.map(alert => notice(message(alert), "bad"))}
    ${warnings.length ? problemRows(warnings) : nothing}`;
}

/** Columns go by their numbers, since a header may hold a comma or stand twice. */
const mappingOf = fields =>
  fields
    .getAll("meaning")
    .map((meaning, at) => [meaning, at + 1, ["status", "direction"].includes(meaning) && fields.getAll("word")[at].replace(/[,=:]/g, " ").trim()])
    .filter(([meaning]) => meaning)
    .map(([meaning, place, word]) => `${meaning}=${place}${word ? `:${word}` : ""}`)
    .join(",");

const columnTable = columns =>
  table(
    [
      [t("Header"), column => column.header],
      [t("It holds, for example"), column => column.samples.join(" · "), "loose"],
      [t("Read it as"), column => html`<select name="meaning" aria-label=${column.header}>${options(meanings(), column.readAs ?? "")}</select>`],
      [t("Word for a sound ticket"), column => html`<input name="word" size="10" .value=${column.soundWord ?? ""}>`],
    ],
    columns,
    { stacked: true },
  );

function mappingForm(file, { columns, site, sites }, mapsColumns) {
  const send = async (fields, form) => {
    const outcome = await settle(file, { columns: mapsColumns ? mappingOf(fields) : null, site: fields.get("site") });
    form.querySelector("div").hidden = true;
    return outcome;
  };
  return html`
    <form @submit=${submit(send)}>
      <div>
        ${mapsColumns ? hint(t("Say what each column of {0} holds. This is remembered for the next file with these headers.", file.name)) : nothing}
        ${mapsColumns ? columnTable(columns) : nothing}
        ${mapsColumns ? hint(t("For a status or a direction with words of its own, give the one that marks a sound, inbound ticket.")) : nothing}
        <p class="row">
          <label>${t("Site, for rows that name none")}<select name="site">
            ${options([["", "–"], ...sites.map(id => [id, id])], site ?? "")}
          </select></label>
          <button class="primary">${t("Settle these tickets")}</button>
        </p>
      </div>
      <output></output>
    </form>`;
}

async function send(fields, form) {
  const file = fields.get("tickets");
  const found = await upload("tickets/columns", file, MEGABYTES, { name: file.name }).finally(() => form.reset());
  const mapsColumns = found.needsMapping || fields.has("map");
  const hasSite = found.site || found.columns.some(column => column.readAs === "site");
  return mapsColumns || !hasSite ? mappingForm(file, found, mapsColumns) : settle(file, {});
}

export const ticketForm = () => html`
  <form class="row" @submit=${submit(send)}>
    <label class="wide">
      ${t("Weighbridge tickets, as CSV or xlsx")}<input name="tickets" type="file" accept=".csv,.tsv,.txt,.xlsx,.xls" required>
    </label>
    <button class="primary">${t("Upload")}</button>
    <label class="check"><input type="checkbox" name="map">${t("Check its columns first")}</label>
  </form>
  <output></output>`;
