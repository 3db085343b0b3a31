import { post, url } from "../api.js";
import { html, action, message, notice } from "../parts.js";
import { t, number } from "../words.js";

async function verify(decision) {
  const found = await post(`decisions/${decision}/verification`);
  return found.isSound
    ? notice(
        html`
      <b>${t("Decision {0} is verified.", decision)}</b>
      ${t(
        "Its {0} documents are intact, its plans keep every rule, its {1} figures and bounds add up, and the chain is unbroken.",
        number(found.documents),
        number(found.figures),
      )}
      <a href=${url(`decisions/${decision}/export`)}>${t("Export")}</a>
      <p class="hint">${t("Keep this hash elsewhere, to show later that the trail was not rewritten:")} <code>${found.head}</code></p>`,
        "good",
      )
    : notice(
        html`<b>${t("Decision {0} does not verify.", decision)}</b><ul>${found.faults.map(fault => html`<li>${message(fault)}</li>`)}</ul>`,
        "bad",
      );
}

export const verifyButton = decision => action(t("Verify decision {0}", decision), () => verify(decision));
