import { post, hasRole, session } from "../api.js";
import { link, refresh } from "../route.js";
import { html, nothing, hint, notice, submit } from "../parts.js";
import { t } from "../words.js";

/** Needed only until tokens are set up. It is a textarea, since pressing Enter in an <input> would submit the form as Approve. */
export const nameField = () =>
  session.name ? nothing : html`<label>${t("Your name")}<textarea name="name" rows="1" maxlength="100" required></textarea></label>`;

export const reasonField = () =>
  html`<label>${t("Your reason, for the audit trail")}<textarea name="reason" rows="2" maxlength="2000" required></textarea></label>`;

export function decisionForm(path, consequence) {
  const rule = async fields => {
    await post(`${path}/ruling`, { approve: fields.get("answer") === "approve", reason: fields.get("reason"), name: fields.get("name") });
    refresh();
  };
  return html`
    <form class="card" @submit=${submit(rule)}>
      <h2>${t("Your decision")}</h2>
      ${hint(consequence)}
      ${nameField()}
      ${reasonField()}
      <p class="row">
        <button class="primary" name="answer" value="approve">${t("Approve")}</button><button name="answer" value="reject">${t("Reject")}</button>
      </p>
      <output></output>
    </form>`;
}

function replacementLink({ from, runId, isTariff }) {
  return isTariff
    ? html`<a href=${link(`tariffs/${runId}`)}>${t("Replaced from {0} by a tariff.", from)}</a>`
    : html`<a href=${link(`run/${runId}/fees`)}>${t("Replaced from {0} by a nightly scheme.", from)}</a>`;
}

/** Who approved a scheme or tariff, for which dates it holds, and what replaces it. */
export function approval({ by, reason, inForceFrom, inForceUntil, replacedBy, isSuperseded }) {
  const given = html`<q class="lines">${reason}</q>`;
  if (!replacedBy) {
    return html`<b>${t("Approved by {0}, and in force from {1}.", by, inForceFrom)}</b> ${given}`;
  }

  const dates = !inForceUntil
    ? t("Superseded before its first day, {0}. It never came into force.", inForceFrom)
    : isSuperseded
      ? t("Superseded. It was in force from {0} to {1}.", inForceFrom, inForceUntil)
      : t("In force from {0} to {1}.", inForceFrom, inForceUntil);
  return html`<b>${dates}</b> ${replacementLink(replacedBy)} ${t("Approved by {0}.", by)} ${given}`;
}

/** A notice of the scheme's approval status. */
export function approvalNotice({ status, ruling, inForceUntil, replacedBy }) {
  const given = lead => html`<b>${lead}</b> <q class="lines">${ruling.reason}</q>`;
  switch (status) {
    case "proposed":
      return notice(t("This scheme is only proposed. Orders follow the one in force until it is approved."));
    case "approved":
      return notice(approval({ ...ruling, inForceUntil, replacedBy }), replacedBy ? "" : "good");
    case "rejected":
      return notice(given(t("Rejected by {0}.", ruling.by)), "bad");
    case "lapsed":
      return notice(t("This proposal has lapsed, since a later day or feed has been planned."));
    case "followed":
      return hint(t("No scheme was designed in this run. Its orders follow the one below."));
    default:
      return nothing;
  }
}

export const rulingForm = (view, path) =>
  view.status === "proposed" && hasRole("approver")
    ? decisionForm(
        path,
        t("If you approve before the shift, its orders are sent out again under this scheme. After that, it applies from the next day."),
      )
    : nothing;
