import { html, nothing, options } from "../parts.js";
import { t, word } from "../words.js";

const choice = (name, label, choices) =>
  !choices.length ? nothing : html`<label>${label}<select name=${name}>${options([["", t("All")], ...choices], "")}</select></label>`;
const named = names => names.map(name => [name, name]);

/** The four parts of a ban. One that is left empty means all. */
export const banFields = ({ zones, fleets }) => html`
  <label>${t("Hours, if not all day")}<input name="hours" placeholder="07:00-09:00 17:00-19:00" autocomplete="off"></label>
  ${choice("zone", t("Zone"), named(zones))}${choice("fleet", t("Fleet"), named(fleets))}
  ${choice("power", t("Power"), ["diesel", "electric"].map(power => [power, word(power)]))}`;
