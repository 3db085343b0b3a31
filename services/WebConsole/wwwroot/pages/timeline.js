import { html, nothing, legend, only } from "../parts.js";
import { t, clock, clockAt, kwh, material, number } from "../words.js";

/** @typedef {{ timeZone: string, shiftStart: string, shiftEnd: string, intervalMinutes: number, replannedAt?: string | null }} Shift */

const HOUR = 3_600_000;

/** @param {TruckLeg} leg */
function work(leg) {
  const unloads = leg.material && [number(leg.tonnes, 3), material(leg.material)];
  const loads = leg.loadsMaterial && [number(leg.loadsTonnes, 3), material(leg.loadsMaterial)];
  if (leg.goesHome) {
    return t("End of shift");
  }

  if (leg.kwhAdded != null) {
    return leg.kwhAdded ? t("Charge {0} kWh", number(leg.kwhAdded, 1)) : t("No charging");
  }

  if (unloads) {
    return loads ? t("Unload {0} t {1}, then load {2} t {3}", ...unloads, ...loads) : t("Unload {0} t {1}", ...unloads);
  }

  return loads ? t("Load {0} t {1}", ...loads) : t("No load");
}

/**
 * The instruction for the driver and the site on arrival, and when it ends if it is a long one.
 * @param {TruckLeg} leg
 */
export const task = leg => (leg.serviceEnds ? t("{0}, until {1}", work(leg), clock(leg.serviceEnds)) : work(leg));

/** @param {TruckLeg} leg */
export const chargeLeft = leg => (leg.kwhLeft == null ? "" : `${kwh(leg.kwhLeft).replace(" ", "\u00a0")} (${number(leg.percentLeft)}%)`);

/** @type {(rest: TruckBreak, label: (id: string) => string) => string} */
export const describeBreak = (rest, label) => t("Break from {0} to {1} at {2}", clock(rest.from), clock(rest.until), label(rest.site));

/**
 * Why the truck waits before a leg. Null if it does not, or if one of its breaks already says until when.
 * @type {(leg: TruckLeg, truck: TruckDay, label: (id: string) => string) => string | null}
 */
export function describeWait({ leg, to, wait }, { breaks }, label) {
  if (!wait || (wait.reason === "break" && breaks.some(rest => rest.afterLeg === leg - 1 && Date.parse(rest.until) >= Date.parse(wait.until)))) {
    return null;
  }

  const [until, site] = [clock(wait.until), label(to)];
  return {
    late: t("Running late: leave at {0}.", until),
    ban: t("Wait until {0}: a ban forbids this drive before then.", until),
    closed: t("Wait until {0}: {1} is closed for now.", until, site),
    notOpen: t("Wait until {0}: {1} is not open yet.", until, site),
    break: t("Wait until {0}: your break falls in this time.", until),
    bays: t("Wait until {0}, for your turn at the bays of {1}.", until, site),
    plan: t("Wait until {0}, to keep to the planned times.", until),
  }[wait.reason];
}

/**
 * What the driver must do after being turned away. Null on any other leg.
 * @type {(leg: TruckLeg, label: (id: string) => string) => string | null}
 */
export function describeDiversion({ turnedAwayFrom: gate, to, arrive, tonnes, goesHome }, label) {
  if (!gate) return null;
  if (goesHome) return t("Do not unload at {0}. No tip can take the load, so take it to {1}.", label(gate), label(to));
  if (!tonnes) return t("There is no load for this truck at {0}.", label(gate));
  return gate === to
    ? t("Do not unload at {0} before {1}.", label(to), clock(arrive))
    : t("Do not unload at {0}. Take the load to {1}.", label(gate), label(to));
}

/** @type {(day: Shift) => (leg: { isNew: boolean, arrive: string }) => string} */
export const legStyle = day => leg => (leg.isNew ? "new" : Date.parse(leg.arrive) < Date.parse(day.replannedAt ?? "") ? "past" : "");

/**
 * A Gantt chart with a lane for each { name, truck, isFaint } in rows. A gap in a lane is a wait, and a hatched stop a long one.
 * @param {{ day: Shift, sites: { id: string, kind: string }[], label: (id: string) => string }} run
 * @param {{ name: unknown, truck?: TruckDay | null, isFaint?: boolean }[]} rows
 */
export function timeline({ day, sites, label }, rows) {
  const kinds = new Map(sites.map(site => [site.id, site.kind]));
  const start = Date.parse(day.shiftStart);
  const end = Math.max(Date.parse(day.shiftEnd), ...rows.map(row => Date.parse(row.truck?.legs.at(-1)?.arrive ?? day.shiftEnd)));

  /** @param {number} time */
  const share = time => `${(100 * time) / (end - start)}%`;

  /** @type {(from: number, to: number) => string} */
  const span = (from, to) => `left:${share(from - start)};width:${share(to - from)}`;
  const step = HOUR * Math.ceil((end - start) / HOUR / 12);
  const ticks = Array.from({ length: Math.ceil((end - start) / step) }, (_, at) => start + at * step);
  const marks = [
    { time: Date.parse(day.replannedAt ?? ""), style: "replanned" },
    { time: Date.now(), style: "now" },
  ].filter(({ time }) => time >= start && time <= end);

  /** @param {TruckLeg} leg */
  const isLong = leg => leg.serviceEnds && leg.kwhAdded == null;

  /** @param {(leg: TruckLeg) => unknown} test */
  const hasLeg = test => rows.some(row => row.truck?.legs.some(test));

  /** @param {TruckDay} truck */
  const bars = truck =>
    truck.legs.map(leg => {
      const [depart, arrive] = [Date.parse(leg.depart), Date.parse(leg.arrive)];
      const served = leg.serviceEnds ? Date.parse(leg.serviceEnds) : arrive + day.intervalMinutes * 60_000;
      const charge = leg.kwhLeft == null ? "" : ` · ${t("Charge left")} ${chargeLeft(leg)}`;
      const title = `${clock(leg.depart)} ${label(leg.from)} → ${clock(leg.arrive)} ${label(leg.to)}: ${task(leg)}${charge}`;
      return html`
      <i class="drive ${leg.tonnes ? "loaded" : "empty"}" .style=${span(depart, arrive)} title=${title}><span>${leg.goesHome ? "" : leg.to}</span></i>
      ${leg.goesHome ? nothing
        : html`<i class="${kinds.get(leg.to)} ${isLong(leg) ? "long" : ""}" .style=${span(arrive, served)} title=${title}></i>`}`;
    });

  /**
   * A break's window may reach past the end of the chart.
   * @param {TruckDay} truck
   */
  const breaks = truck =>
    truck.breaks
      .map(rest => ({ rest, from: Date.parse(rest.from), until: Math.min(end, Date.parse(rest.until)) }))
      .filter(({ from, until }) => from < until)
      .map(({ rest, from, until }) => html`<i class="break" .style=${span(from, until)} title=${describeBreak(rest, label)}></i>`);
  return html`
    ${legend([
      ["loaded", t("Driving loaded")],
      ["empty", t("Driving empty")],
      ["production", t("Loading")],
      ["backfill", t("At backfill")],
      ["facility", t("At a facility")],
      ...only(hasLeg(isLong), ["long production", t("Long service")]),
      ...only(hasLeg(leg => leg.kwhAdded != null), ["charger", t("Charging")]),
      ...only(rows.some(row => row.truck?.breaks.length), ["break", t("Break")]),
      ...marks.map(({ style }) => [style, style === "now" ? t("Now") : t("Replan")]),
    ])}
    <div class="timeline" .style=${`--hour:${share(step)}`}>
      <div class="lane clock"><span></span><div>${ticks.map(tick =>
        html`<time .style=${span(tick, tick + step)}>${clockAt(day, tick)}</time>`)}</div></div>
      ${rows.map(
        ({ name, truck, isFaint }) => html`
        <div class="lane ${isFaint ? "faint" : ""}"><span>${name}</span><div>
          ${truck ? [bars(truck), breaks(truck)] : nothing}
          ${marks.map(({ time, style }) => html`<b class=${style} .style=${`left:${share(time - start)}`}></b>`)}
        </div></div>`,
      )}
    </div>`;
}
