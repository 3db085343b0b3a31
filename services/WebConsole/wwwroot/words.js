// Translation and formatting. Phrases are keyed by their English text in the translation that the printed pages also use.

/** @typedef {number | null | undefined} Figure */

/** @type {string} */
export const language = localStorage.language ?? (navigator.language.startsWith("zh") ? "zh" : "en");
export const locale = language === "zh" ? "zh-CN" : "en-GB";

/** @type {Map<string, string>} */
const phrases = new Map(language === "zh" ? Object.entries(await (await fetch("zh.json")).json()) : []);

/** @type {(english: string, ...values: unknown[]) => string} */
export const t = (english, ...values) => (phrases.get(english) ?? english).replace(/\{(\d)\}/g, (_, at) => String(values[at]));

/** @param {Figure} value */
export const number = (value, digits = 0) =>
  value == null ? "–" : value.toLocaleString(locale, { maximumFractionDigits: digits, signDisplay: "negative" });

/** @param {Figure} value */
export const money = value => (value == null ? "–" : value.toLocaleString(locale, { minimumFractionDigits: 2, maximumFractionDigits: 2 }));

/** @param {number} value */
export const signed = (value, digits = 0) => value.toLocaleString(locale, { maximumFractionDigits: digits, signDisplay: "exceptZero" });

/** @param {Figure} value */
export const tonnes = value => t("{0} t", number(value, 2));

/** @param {Figure} value */
export const kwh = value => t("{0} kWh", number(value));

/**
 * The currency of the page that is being drawn. Money has no unit if the settings name none.
 * @type {{ currency: string | null }}
 */
export const units = { currency: null };

/** @param {string} figure */
export const inCurrency = figure => (units.currency ? `${figure} ${units.currency}` : figure);

/** @param {Figure} value */
export const amount = value => inCurrency(number(value));

/** @param {string} title */
export const moneyTitle = title => (units.currency ? t("{0}, {1}", title, units.currency) : title);

/** @type {(value: Figure, isFee: boolean) => string} */
export const rateText = (value, isFee) => (isFee ? t("{0} /t", money(value)) : t("{0} /km", money(value)));

/** @param {string} title */
export const pollutionTitle = title => t("{0}, {1}", title, t("L eq"));

/**
 * Fleets that name no carrier are counted together, under an empty name.
 * @param {string | null | undefined} name
 */
export const carrier = name => name || t("No carrier");

/**
 * Only the default material, "mixed", is translated. Other names are the user's own.
 * @param {string} name
 */
export const material = name => (name === "mixed" ? t("mixed") : name);

/**
 * Shift times arrive with the city's UTC offset, and are shown as written, whatever the browser's time zone.
 * @param {string} time
 */
export const clock = time => time.slice(11, 16);

/** @param {string | number} time */
export const moment = time => new Date(time).toLocaleString("sv-SE").slice(0, 16);

/** @type {(day: { timeZone: string }, milliseconds: number) => string} */
export const clockAt = (day, milliseconds) =>
  new Date(milliseconds).toLocaleTimeString("en-GB", { timeZone: day.timeZone, hour: "2-digit", minute: "2-digit" });

const names = () => ({
  depot: t("Depot"),
  production: t("Production"),
  backfill: t("Backfill"),
  facility: t("Facility"),
  charger: t("Charger"),
  diesel: t("Diesel"),
  electric: t("Electric"),
  scheduled: t("Scheduled"),
  superseded: t("Superseded"),
  running: t("Running"),
  completed: t("Completed"),
  failed: t("Failed"),
  cancelled: t("Cancelled"),
  feed: t("Feed"),
  replan: t("Replan"),
  preview: t("Preview"),
  approval: t("Approval"),
  ban: t("Ban"),
  night: t("Night"),
  run: t("Fee study"),
  plan: t("Plan"),
  sweep: t("Sweep"),
  design: t("Tariff study"),
  tariff: t("Tariff"),
  inForce: t("In force"),
  bonus: t("Bonus per loaded km"),
  charge: t("Charge per km"),
  study: t("Study"),
  proposal: t("Proposal"),
  reissue: t("Orders after approval"),
  closing: t("Period closed"),
  paid: t("Paid"),
  held: t("Held"),
  replaced: t("Replaced"),
  release: t("Tickets released"),
  rejection: t("Tickets rejected"),
  repricing: t("Repricing"),
  payment: t("Payment"),
  withdrawal: t("Payment withdrawn"),
  incomplete: t("Incomplete"),
  "bad-time": t("Wrong time"),
  unclear: t("Unclear"),
  "bad-weight": t("Weights do not add up"),
  "wrong-route": t("Wrong route"),
  underweight: t("Underweight"),
  "over-demand": t("Over the demand"),
  duplicate: t("Duplicate"),
  "unknown-truck": t("Unknown truck"),
  "wrong-material": t("Wrong material"),
  overweight: t("Overweight"),
  "impossible-trip": t("Impossible trip"),
  "not-seen": t("Not seen by GPS"),
  damaged: t("Damaged"),
  proposed: t("Awaits approval"),
  approved: t("Approved"),
  rejected: t("Rejected"),
  lapsed: t("Lapsed"),
  changed: t("Changed"),
  added: t("Added"),
  removed: t("Removed"),
  withdrawn: t("Withdrawn"),
  in: t("In"),
  out: t("Out"),
  "missing-feed": t("No feed has come"),
  "rejected-feed": t("A file was refused"),
  "rows-skipped": t("Rows were skipped"),
  "roads-estimated": t("Distances are estimates"),
  "run-failed": t("The run failed"),
  "run-late": t("The orders are late"),
  "design-abandoned": t("Fee design was given up"),
  "demand-unmet": t("Demand is not met"),
  "orders-out-of-date": t("The orders are out of date"),
  "drivers-to-call": t("Drivers must be called"),
  "trucks-stranded": t("Trucks are stranded"),
  "feed-shrank": t("A feed has dropped most of its tonnes"),
  "ban-not-applied": t("A ban is not applied"),
  "orders-not-written": t("The orders cannot be written"),
  "truck-broken-down": t("A truck has broken down"),
  "orders-declined": t("A driver has declined the orders"),
  "truck-turned-away": t("A truck was turned away"),
  "marks-disagree": t("Marks disagree with the orders"),
  "approval-wanted": t("A scheme awaits approval"),
  "setup-not-stored": t("The configured scenario was not stored"),
  "tariff-proposed": t("A tariff awaits approval"),
  "tariff-not-designed": t("The tariff is not designed"),
  "tariff-over-budget": t("The period is heading over its budget"),
  "subsidy-over-budget": t("The settled subsidy is over its budget"),
  "tariff-not-working": t("The tariff has stopped working"),
});

/** @type {Record<string, string>} */
const known = names();

/**
 * The translated label for an enum value from the API.
 * @param {string} value
 */
export const word = value => known[value] ?? value;
