import { html } from "../parts.js";
import { locale, t } from "../words.js";

const time = minutes => [Math.floor(minutes / 60), minutes % 60].map(part => `${part}`.padStart(2, "0")).join(":");

function trucksOf({ power, fleet }) {
  const trucks = { diesel: t("Diesel trucks"), electric: t("Electric trucks") }[power] ?? t("All trucks");
  return fleet ? t("{0} of fleet {1}", trucks, fleet) : trucks;
}

const week = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

// 1 January 2024 was a Monday.
const weekday = day => new Date(2024, 0, 1 + week.indexOf(day)).toLocaleDateString(locale, { weekday: "short" });

function datesOf({ fromDate, untilDate }) {
  if (fromDate && untilDate) {
    return fromDate === untilDate ? fromDate : t("from {0} until {1}", fromDate, untilDate);
  }

  return fromDate ? t("from {0} onwards", fromDate) : untilDate && t("up to and including {0}", untilDate);
}

export function describeBan(ban) {
  const hours = ban.hours.map(window => `${time(window.opens)}–${time(window.closes)}`).join(", ") || t("all day");
  const when = [hours, ban.days?.map(weekday).join(" "), datesOf(ban)].filter(Boolean).join(" · ");
  return ban.zone
    ? t("{0} may not drive to or from zone {1}: {2}.", trucksOf(ban), ban.zone, when)
    : t("{0} may not drive: {1}.", trucksOf(ban), when);
}

export const banList = lines => html`<ul>${lines.map(line => html`<li>${line}</li>`)}</ul>`;
