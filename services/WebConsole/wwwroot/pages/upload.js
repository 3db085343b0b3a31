import { call, Problem } from "../api.js";
import { refresh } from "../route.js";
import { html, nothing, notice, problemRows, submit } from "../parts.js";
import { t, number, tonnes } from "../words.js";

// The content type is chosen by file extension, since browsers disagree on the type of a CSV file.
const types = new Map(
  Object.entries({
    csv: "text/csv",
    txt: "text/csv",
    tsv: "text/tab-separated-values",
    xls: "application/vnd.ms-excel",
    gpx: "application/gpx+xml",
    xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  }),
);

export function upload(path, file, megabytes, query) {
  const type = types.get(file.name.split(".").pop().toLowerCase());
  if (!type || file.size > megabytes * 2 ** 20) {
    throw new Problem(422, { detail: type ? t("The file is over the limit of {0} MB.", number(megabytes)) : t("Save the file as CSV or xlsx.") });
  }

  return call("POST", path, { query, body: file, type });
}

async function send(fields, form) {
  const file = fields.get("feed");
  const { days, warnings } = await upload("feeds", file, 64, { name: file.name }).finally(() => form.reset());
  refresh();
  return html`
    ${notice(
      days.map(
        day =>
          html`<p>${
            day.isNew
              ? t("{0} is revision {1}: {2} rows, {3}.", day.date, day.revision, number(day.rows), tonnes(day.tonnes))
              : t("{0} repeats revision {1}, so nothing changes.", day.date, day.revision)
          }</p>`,
      ),
      "good",
    )}
    ${warnings.length ? problemRows(warnings) : nothing}`;
}

export const feedForm = () => html`
  <form class="row" @submit=${submit(send)}>
    <label class="wide">${t("Demand, as CSV or xlsx")}<input name="feed" type="file" accept=".csv,.tsv,.txt,.xlsx,.xls" required></label>
    <button class="primary">${t("Upload")}</button>
    <output></output>
  </form>`;
