// The names of the setup's tables and columns.
import { t, moneyTitle, pollutionTitle } from "../words.js";

export const tableNames = new Map(
  Object.entries({ sites: t("Sites"), fleets: t("Fleets"), trucks: t("Trucks"), bans: t("Standing bans"), distances: t("Distances") }),
);

export const tableName = table => tableNames.get(table) ?? t("Settings");

const inUnit = unit => title => t("{0}, {1}", title, unit);
const inTonnes = inUnit(t("tonnes"));

const columns = new Map(
  Object.entries({
    site: [t("Site")],
    kind: [t("Kind")],
    trucks_per_interval: [t("Bays")],
    name: [t("Site name")],
    lat: [t("Latitude")],
    lon: [t("Longitude")],
    open_hours: [t("Open hours")],
    pollution_per_tonne: [t("Pollution per tonne"), pollutionTitle],
    accepts: [t("Materials accepted")],
    daily_limit_t: [t("Daily limit"), inTonnes],
    service_minutes: [t("Service time"), inUnit(t("minutes"))],
    zone: [t("Zone")],
    carrier: [t("Carrier")],
    charge_kw: [t("Charging power"), inUnit("kW")],
    market_fee: [t("Market fee per tonne"), moneyTitle],
    fleet: [t("Fleet")],
    power: [t("Power")],
    trucks: [t("Number of trucks")],
    payload_t: [t("Payload"), inTonnes],
    empty_weight_t: [t("Empty weight"), inTonnes],
    fixed_cost: [t("Fixed cost"), moneyTitle],
    driving_cost_per_hour: [t("Cost per hour"), moneyTitle],
    depot: [t("Depot")],
    cost_per_km: [t("Cost per km"), moneyTitle],
    carries: [t("Materials carried")],
    battery_kwh: [t("Battery"), inUnit("kWh")],
    kwh_per_km_empty: [t("Use when empty"), inUnit("kWh/km")],
    kwh_per_km_loaded: [t("Use when loaded"), inUnit("kWh/km")],
    truck: [t("Plate")],
    driver: [t("Driver")],
    phone: [t("Phone")],
    out_of_service: [t("Dates out of service")],
    hours: [t("Hours")],
    date: [t("Date")],
    from_date: [t("First day")],
    until_date: [t("Last day")],
    days: [t("Days of the week")],
    km: [t("Kilometres")],
    minutes: [t("Minutes")],
  }),
);

/** A documented column's title. Any other header is the user's own, and is shown as written. */
export function columnTitle(name, withUnit = false) {
  const [title, addUnit] = columns.get(name) ?? [name];
  return withUnit && addUnit ? addUnit(title) : title;
}
