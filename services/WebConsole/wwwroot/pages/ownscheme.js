import { post } from "../api.js";
import { go } from "../route.js";
import { html, hint, submit, table } from "../parts.js";
import { t, material, moneyTitle, word } from "../words.js";

const figureKeys = { fees: "perTonne", bonuses: "perLoadedKm", charges: "perKm" };

/** The tariff's figures, to change and have judged on the same days. */
export function ownSchemeForm(path, scheme) {
  const rows = Object.entries(figureKeys).flatMap(([list, key]) => scheme[list].map((rate, at) => ({ rate, list, key, field: `${list}-${at}` })));
  const nameOf = ({ rate, list }) => rate.facility ?? word(list === "bonuses" ? "bonus" : "charge");
  const judge = async fields => {
    const entered = list => rows.filter(row => row.list === list).map(row => ({ ...row.rate, [row.key]: Number(fields.get(row.field)) }));
    const own = Object.fromEntries(Object.keys(figureKeys).map(list => [list, entered(list)]));
    go(`tariffs/${(await post(`${path}/alternatives`, own)).runId}`);
  };
  const input = row => html`<input type="number" step="0.01" required name=${row.field} value=${row.rate[row.key]}
    aria-label=${[nameOf(row), row.rate.fleet, row.rate.material].filter(Boolean).join(" ")}>`;
  return html`
    <details class="card">
      <summary>${t("Enter a scheme of your own")}</summary>
      <form @submit=${submit(judge)}>
        ${hint(t("It is judged on the same days, and becomes another proposal for this period."))}
        ${table(
          [
            [t("Rate"), nameOf],
            [t("Fleet"), row => row.rate.fleet],
            [t("Material"), row => material(row.rate.material), "roomy"],
            [moneyTitle(t("Scheme")), input, "number"],
          ],
          rows,
        )}
        <p class="row"><button>${t("Judge this scheme")}</button></p>
        <output></output>
      </form>
    </details>`;
}
