import { render } from "./vendor/lit-html.js";
import { session, may, get, call } from "./api.js";
import { here, refresh } from "./route.js";
import { html, nothing, notice, trouble } from "./parts.js";
import { t, language, locale } from "./words.js";
import days from "./pages/days.js";
import run from "./pages/run.js";
import fees from "./pages/fees.js";
import audit from "./pages/audit.js";
import signIn from "./pages/signin.js";

const pages = new Map(Object.entries({ "": days, run, fees, audit }));
const main = document.querySelector("main");
let shown,
  turn = 0,
  timer;

function switchLanguage() {
  localStorage.language = language === "zh" ? "en" : "zh";
  location.reload();
}

async function signOut() {
  await call("DELETE", "session").catch(() => {});
  location.reload();
}

function header(section) {
  const tab = (path, name, isAllowed) =>
    !isAllowed ? nothing : html`<a href="#/${path}" aria-current=${section === path || (section === "run" && !path) ? "page" : nothing}>${name}</a>`;
  return html`
    <a class="brand" href="#/"><img src="icon.svg" alt="">CwPipeline</a>
    <nav>
      ${tab("", t("Days"), session.roles.length)}${tab("fees", t("Fees"), may("dispatcher", "approver", "auditor"))}
      ${tab("audit", t("Audit"), may("approver", "auditor"))}
    </nav>
    <span class="who">
      ${session.name ? html`<span>${session.name}</span><button @click=${signOut}>${t("Sign out")}</button>` : nothing}
      <button @click=${switchLanguage}>${language === "zh" ? "English" : "中文"}</button>
    </span>`;
}

/** A page is a function of the address. It may ask to be drawn again after some seconds. */
async function draw() {
  const [route, mine] = [here(), ++turn];
  let seconds, content;
  clearTimeout(timer);
  main.ariaBusy = "true";
  try {
    Object.assign(session, session.roles.length ? {} : await get("session"));
    const page = session.roles.length ? pages.get(route.parts[0]) : signIn;
    content = page ? await page({ ...route, again: after => (seconds = after) }) : notice(t("This was not found."), "bad");
  } catch (error) {
    if (error.status === 401 && session.roles.length) {
      session.roles = [];
      return draw();
    }

    [content, seconds] = [trouble(error), error.status < 429 ? null : 5];
  }

  if (mine === turn) {
    show(route, content);
    timer =
      seconds &&
      setTimeout(() => (document.hidden ? document.addEventListener("visibilitychange", refresh, { once: true }) : refresh()), 1000 * seconds);
  }
}

function show(route, content) {
  // Within a page, what has been typed stays. On a new one, nothing of the last may.
  if (shown !== route.path) {
    main.replaceChildren(document.createElement("div"));
    shown = route.path;
    scrollTo(0, 0);
  }

  render(header(route.parts[0]), document.querySelector("header"));
  render(content, main.firstChild);
  main.ariaBusy = "false";
  document.title = [main.querySelector("h1")?.textContent, "CwPipeline"].filter(Boolean).join(" · ");
}

document.documentElement.lang = locale;
addEventListener("hashchange", draw);
draw();
