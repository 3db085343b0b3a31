import { render } from "../vendor/lit-html.js";
import { get } from "../api.js";
import { link } from "../route.js";
import { html, nothing, badge, hint, pager } from "../parts.js";
import { t, amount, moment, number } from "../words.js";
import { verifyButton } from "./verify.js";

function entry(row) {
  return html`
    <li class="card">
      <div>
        <b>${row.number}</b> ${badge(row.kind)}
        ${row.runId ? html`<a href=${link(`run/${row.runId}/fees`)}>${row.date}</a>` : nothing}
        ${row.pollution == null ? nothing : t("Pollution {0}, subsidy {1}", `${number(row.pollution)} ${t("L eq")}`, amount(row.subsidy))}
        ${row.kind === "closing" ? t("Up to {0}, with a subsidy of {1}", row.date, amount(row.subsidy)) : nothing}
        ${row.by ? html`<b>${row.by}</b>` : nothing}
        ${row.reason ? html`<q class="lines">${row.reason}</q>` : nothing}
        <p class="hint">${moment(row.recordedAt)} · <code>${row.hash.slice(0, 16)}</code></p>
      </div>
      ${verifyButton(row.number)}
    </li>`;
}

export default async function ({ query }) {
  const page = await get("decisions", { offset: query.offset, limit: 20 });

  // A new element on each render. Otherwise lit-html would reuse rows, and leave a verification result beside the wrong decision.
  const list = Object.assign(document.createElement("ol"), { className: "trail" });
  render(page.items.map(entry), list);
  return html`
    <h1>${t("Audit trail")}</h1>
    ${hint(t("Every decision, approval and replan, newest first. Verifying checks the stored plans, prices and bounds again, and solves nothing."))}
    ${page.total ? list : hint(t("Nothing has been decided yet."))}
    ${pager(page)}`;
}
