import { html, nothing, legend } from "../parts.js";
import { t, clock, clockAt, material, number } from "../words.js";

const HOUR = 3_600_000;

/** The instruction for the driver and the site on arrival. */
export const task = leg =>
  leg.goesHome
    ? t("End of shift")
    : leg.material && leg.loadsMaterial
      ? t(
          "Unload {0} t {1}, then load {2} t {3}",
          number(leg.tonnes, 3),
          material(leg.material),
          number(leg.loadsTonnes, 3),
          material(leg.loadsMaterial),
        )
      : leg.material
        ? t("Unload {0} t {1}", number(leg.tonnes, 3), material(leg.material))
        : leg.loadsMaterial
          ? t("Load {0} t {1}", number(leg.loadsTonnes, 3), material(leg.loadsMaterial))
          : t("No load");

export const legStyle = day => leg => (leg.isNew ? "new" : Date.parse(leg.arrive) < Date.parse(day.replannedAt) ? "past" : "");

/** A Gantt chart with a lane for each { name, truck, isFaint } in rows. A gap in a lane is a wait. */
export function timeline({ day, sites, label }, rows) {
  const kinds = new Map(sites.map(site => [site.id, site.kind]));
  const start = Date.parse(day.shiftStart);
  const end = Math.max(Date.parse(day.shiftEnd), ...rows.map(row => Date.parse(row.truck?.legs.at(-1)?.arrive ?? day.shiftEnd)));
  const share = time => `${(100 * time) / (end - start)}%`;
  const span = (from, to) => `left:${share(from - start)};width:${share(to - from)}`;
  const step = HOUR * Math.ceil((end - start) / HOUR / 12);
  const ticks = Array.from({ length: Math.ceil((end - start) / step) }, (_, at) => start + at * step);
  const marks = [
    [Date.parse(day.replannedAt), "replanned"],
    [Date.now(), "now"],
  ].filter(([time]) => time >= start && time <= end);

  const bars = truck =>
    truck.legs.map(leg => {
      const [depart, arrive] = [Date.parse(leg.depart), Date.parse(leg.arrive)];
      const title = `${clock(leg.depart)} ${label(leg.from)} → ${clock(leg.arrive)} ${label(leg.to)}: ${task(leg)}`;
      return html`
      <i class="drive ${leg.tonnes ? "loaded" : "empty"}" .style=${span(depart, arrive)} title=${title}><span>${leg.goesHome ? "" : leg.to}</span></i>
      ${leg.goesHome ? nothing
        : html`<i class=${kinds.get(leg.to)} .style=${span(arrive, arrive + day.intervalMinutes * 60_000)} title=${title}></i>`}`;
    });
  return html`
    <div class="timeline" .style=${`--hour:${share(step)}`}>
      <div class="lane clock"><span></span><div>${ticks.map(tick =>
        html`<time .style=${span(tick, tick + step)}>${clockAt(day, tick)}</time>`)}</div></div>
      ${rows.map(
        ({ name, truck, isFaint }) => html`
        <div class="lane ${isFaint ? "faint" : ""}"><span>${name}</span><div>
          ${truck ? bars(truck) : nothing}
          ${marks.map(([time, style]) => html`<b class=${style} .style=${`left:${share(time - start)}`}></b>`)}
        </div></div>`,
      )}
    </div>
    ${legend([
      ["loaded", t("Driving loaded")],
      ["empty", t("Driving empty")],
      ["production", t("Loading")],
      ["backfill", t("At backfill")],
      ["facility", t("At a facility")],
      ...marks.map(([, style]) => [style, style === "now" ? t("Now") : t("Replan")]),
    ])}`;
}
