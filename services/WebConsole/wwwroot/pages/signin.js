import { post, session } from "../api.js";
import { refresh } from "../route.js";
import { html, hint, notice, submit } from "../parts.js";
import { t } from "../words.js";

async function signIn(fields) {
  try {
    Object.assign(session, await post("session", { token: fields.get("token") }));
    refresh();
  } catch (error) {
    if (error.status !== 401) {
      throw error;
    }

    return notice(t("That token is unknown, or has been revoked."), "bad");
  }
}

export default () => html`
  <form class="card narrow" @submit=${submit(signIn)}>
    <h1>${t("Sign in")}</h1>
    <label>${t("Your token")}<input name="token" type="password" autocomplete="current-password" required></label>
    ${hint(t("Whoever runs CwPipeline makes one with cw token add."))}
    <button class="primary">${t("Sign in")}</button>
    <output></output>
  </form>`;
