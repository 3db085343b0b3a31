import { call, hasRole, Problem } from "../api.js";
import { link, refresh } from "../route.js";
import { html, nothing, action, message, notice, problemRows, submit } from "../parts.js";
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

function outcome(day) {
  if (day.previewRunId) {
    return html`${t("{0} has orders, so its feed waits until you publish it.", day.date)}
      <a href=${link(`run/${day.previewRunId}/changes`)}>${t("Open the preview")}</a>`;
  }

  return day.isNew
    ? t("{0} is revision {1}: {2} rows, {3}.", day.date, day.revision, number(day.rows), tonnes(day.tonnes))
    : t("{0} repeats revision {1}, so nothing changes.", day.date, day.revision);
}

async function send(file, confirm) {
  try {
    const { days, warnings } = await upload("feeds", file, 64, { name: file.name, confirm, preview: hasRole("dispatcher") });
    refresh();
    const tone = days.some(day => day.previewRunId) ? "" : "good";
    return html`${notice(days.map(day => html`<p>${outcome(day)}</p>`), tone)}${warnings.length ? problemRows(warnings) : nothing}`;
  } catch (error) {
    if (error.status !== 428) {
      throw error;
    }

    return html`${notice(message(error.message), "bad")}${action(t("Send it all the same"), () => send(file, true))}`;
  }
}

export const feedForm = () => html`
  <form class="row" @submit=${submit((fields, form) => send(fields.get("feed")).finally(() => form.reset()))}>
    <label class="wide">${t("Demand, as CSV or xlsx")}<input name="feed" type="file" accept=".csv,.tsv,.txt,.xlsx,.xls" required></label>
    <button class="primary">${t("Upload")}</button>
  </form>
  <output></output>`;
