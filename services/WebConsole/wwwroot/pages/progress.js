import { hasRole, post, session } from "../api.js";
import { refresh } from "../route.js";
import { html, nothing, action, hint, message } from "../parts.js";
import { t, number } from "../words.js";

export function progress({ run, progress }) {
  const stages = [
    ["ingestion", t("Read the demand")],
    ["network-builder", t("Build the network")],
    ["replan", "preview", "plan"].includes(run.kind) ? ["lower-level-solver", t("Plan the trucks")] : ["subsidy-designer", t("Design fees and plan")],
    ["reporting", t("Check and publish")],
  ];
  const now = stages.findIndex(([service]) => service === progress.service);
  const seconds = Math.max(0, (Date.now() - new Date(run.startedAt).getTime()) / 1000);
  const cancel = () =>
    confirm(t("Stop this run? It will give no orders."))
      ? post(`runs/${run.id}/cancellation`)
          .then(refresh)
          .then(() => null)
      : null;
  return html`
    <ol class="stages">${stages.map(
      ([, name], at) => html`<li class=${at < now ? "done" : ""} aria-current=${at === now ? "step" : nothing}>${name}</li>`,
    )}</ol>
    <p role="status">${t("{0} s so far. Answers from the solvers: {1}.", number(seconds), number(progress.answers))}</p>
    ${progress.news ? hint(message(progress.news)) : nothing}
    ${hasRole("dispatcher") && !session.carrier ? action(t("Cancel the run"), cancel) : nothing}`;
}
