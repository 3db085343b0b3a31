import { render } from "../vendor/lit-html.js";
import { post, url } from "../api.js";
import { html, action, message, notice } from "../parts.js";
import { t, number } from "../words.js";

function whatWasChecked({ documents, figures, loads }) {
  if (loads != null) {
    return t("Its {0} documents are intact, its {1} loads are priced again and add up, and the chain is unbroken.", number(documents), number(loads));
  }

  return figures
    ? t(
        "Its {0} documents are intact, its plans keep every rule, its {1} figures and bounds add up, and the chain is unbroken.",
        number(documents),
        number(figures),
      )
    : t("Its {0} documents are intact, and the chain is unbroken.", number(documents));
}

async function verify(decision) {
  const found = await post(`decisions/${decision}/verification`);
  return found.isSound
    ? notice(
        html`
      <b>${t("Decision {0} is verified.", decision)}</b>
      ${whatWasChecked(found)}
      <a href=${url(`decisions/${decision}/export`)}>${t("Export")}</a>
      <p class="hint">${t("Keep this hash elsewhere, to show later that the trail was not rewritten:")} <code>${found.head}</code></p>`,
        "good",
      )
    : notice(
        html`<b>${t("Decision {0} does not verify.", decision)}</b><ul>${found.faults.map(fault => html`<li>${message(fault)}</li>`)}</ul>`,
        "bad",
      );
}

function newButton(decision) {
  const holder = document.createElement("div");
  render(action(t("Verify decision {0}", decision), () => verify(decision)), holder);
  holder.firstElementChild?.setAttribute("data-decision", decision);
  return holder.firstElementChild;
}

/** Each decision has an element of its own. lit-html would reuse a template's, and leave its result beside another decision. */
export const verifyButton = decision => document.querySelector(`form[data-decision="${decision}"]`) ?? newButton(decision);
