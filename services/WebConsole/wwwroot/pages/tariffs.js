import { get, hasRole, post, session } from "../api.js";
import { go } from "../route.js";
import { html, nothing, action, card, hint, pager } from "../parts.js";
import { t } from "../words.js";
import { tariff, tariffTable } from "./tariff.js";

const designNow = () => action(t("Design a tariff now"), async () => go(`tariffs/${(await post("tariffs")).runId}`), "primary");

export default async function (route) {
  if (route.parts[1]) {
    return tariff(route);
  }

  const page = await get("tariffs", { offset: route.query.offset, limit: 20 });
  route.refreshAfter(page.items.some(each => each.status === "running") ? 2 : 15);
  return html`
    <h1>${t("Tariffs")}</h1>
    ${hint(t("A tariff sets the fees for a week or a month. It is designed from the latest feeds, and holds until another is approved."))}
    ${page.total ? card(t("All tariffs"), html`${tariffTable(page.items)}${pager(page)}`) : hint(t("There is no tariff yet."))}
    ${hasRole("approver") && !session.carrier ? designNow() : nothing}`;
}
