import { html } from "../parts.js";
import { t } from "../words.js";

const time = minutes => [Math.floor(minutes / 60), minutes % 60].map(part => `${part}`.padStart(2, "0")).join(":");

function trucksOf({ power, fleet }) {
  const trucks = { diesel: t("Diesel trucks"), electric: t("Electric trucks") }[power] ?? t("All trucks");
  return fleet ? t("{0} of fleet {1}", trucks, fleet) : trucks;
}

export function describeBan(ban) {
  const hours = ban.hours.map(window => `${time(window.opens)}–${time(window.closes)}`).join(", ") || t("all day");
  return ban.zone
    ? t("{0} may not drive to or from zone {1}: {2}.", trucksOf(ban), ban.zone, hours)
    : t("{0} may not drive: {1}.", trucksOf(ban), hours);
}

export const banList = lines => html`<ul>${lines.map(line => html`<li>${line}</li>`)}</ul>`;
