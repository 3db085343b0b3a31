import { render } from "./vendor/lit-html.js";
import { session, hasRole, get, call } from "./api.js";
import { currentRoute, refresh } from "./route.js";
import { html, nothing, hint, notice, errorNotice } from "./parts.js";
import { t, language, locale, units } from "./words.js";
import days from "./pages/days.js";
import run from "./pages/run.js";
import fees from "./pages/fees.js";
import tariffs from "./pages/tariffs.js";
import day from "./pages/day.js";
import bans from "./pages/datebans.js";
import setup from "./pages/setup.js";
import settlement from "./pages/settlement.js";
import audit from "./pages/audit.js";
import signIn from "./pages/signin.js";

/** @type {Map<string, (route: any) => unknown>} */
const pages = new Map(Object.entries({ "": days, day, run, bans, setup, fees, tariffs, settlement, audit }));

/** @param {"header" | "main" | "footer"} name One of the elements of index.html. */
const landmark = name => /** @type {HTMLElement} */ (document.querySelector(name));
const main = landmark("main");
let shownPath,
  shownTo,
  currencyOf,
  latestDraw = 0,
  timer;

function switchLanguage() {
  localStorage.language = language === "zh" ? "en" : "zh";
  location.reload();
}

async function signOut() {
  try {
    await call("DELETE", "session");
  } catch (error) {
    if (error.status !== 401) {
      clearTimeout(timer);
      return show({ ...currentRoute(), path: null }, html`${notice(t("You are still signed in."), "bad")}${errorNotice(error)}`);
    }
  }

  location.reload();
}

/** Pages keep what they have fetched or what was typed into them, so another person must not get the same page. */
function isAnotherPerson() {
  const person = session.roles.length ? JSON.stringify([session.name, session.carrier, session.roles]) : shownTo;
  shownTo ??= person;
  return person !== shownTo;
}

function header(section) {
  const isStaff = hasRole("dispatcher", "approver", "auditor");
  const who = [session.name, session.carrier].filter(Boolean).join(" · ");
  const current = ["run", "day"].includes(section) ? "" : section;
  const tab = (path, name, isAllowed) =>
    !isAllowed ? nothing : html`<a href="#/${path}" aria-current=${current === path ? "page" : nothing}>${name}</a>`;
  return html`
    <a class="brand" href="#/"><img src="icon.svg" alt="">CwPipeline</a>
    <nav>
      ${tab("", t("Days"), session.roles.length)}${tab("bans", t("Bans"), isStaff && !session.carrier)}
      ${tab("setup", t("Setup"), isStaff && !session.carrier)}${tab("fees", t("Fees"), isStaff)}
      ${tab("tariffs", t("Tariffs"), isStaff)}${tab("settlement", t("Settlement"), isStaff)}
      ${tab("audit", t("Audit"), hasRole("approver", "auditor"))}
    </nav>
    <span class="who">
      ${session.name ? html`<span>${who}</span><button @click=${signOut}>${t("Sign out")}</button>` : nothing}
      <button @click=${switchLanguage}>${language === "zh" ? "English" : "中文"}</button>
    </span>`;
}

/**
 * A run keeps the currency that it was made in. Other pages take the latest setup's.
 * @param {string[]} parts
 * @param {number} thisDraw
 */
async function loadCurrency([section, id], thisDraw) {
  const run = (["run", "tariffs"].includes(section) && id) || "";
  if (currencyOf !== run && hasRole("dispatcher", "approver", "auditor")) {
    // A refusal is left for the page's own request to report.
    const found = await get("currency", { run }).catch(() => null);
    if (thisDraw === latestDraw) {
      [units.currency, currencyOf] = found ? [found.currency, run] : [null, null];
    }
  }
}

function unitsNote([section, , view = ""]) {
  const hasFigures = section === "run" ? ["", "fees", "changes"].includes(view) : ["", "fees", "tariffs", "settlement", "audit"].includes(section);
  const pollution = t("Pollution is in L eq: litres of diesel, or whatever pollutes as much.");
  return hasFigures && hasRole("dispatcher", "approver", "auditor")
    ? hint(units.currency ? `${t("Money is in {0}.", units.currency)} ${pollution}` : pollution)
    : nothing;
}

/** Renders the page for the current URL. A page is an async function of the route, and calls refreshAfter(seconds) to poll. */
async function draw() {
  const [route, thisDraw] = [currentRoute(), ++latestDraw];
  let seconds, content;
  clearTimeout(timer);
  main.ariaBusy = "true";
  try {
    Object.assign(session, await get("session"));
    if (isAnotherPerson()) {
      main.replaceChildren();
      return location.reload();
    }

    await loadCurrency(route.parts, thisDraw);
    const page = session.roles.length ? pages.get(route.parts[0]) : signIn;
    content = page ? await page({ ...route, refreshAfter: after => (seconds = after) }) : notice(t("This was not found."), "bad");
  } catch (error) {
    if (error.status === 401 && session.roles.length) {
      session.roles = [];
      return draw();
    }

    [content, seconds] = [errorNotice(error), error.status < 429 ? null : 5];
  }

  if (thisDraw === latestDraw) {
    show(route, content);
    timer =
      seconds &&
      setTimeout(() => (document.hidden ? document.addEventListener("visibilitychange", refresh, { once: true }) : refresh()), 1000 * seconds);
  }
}

function show(route, content) {
  // Re-rendering the same page keeps what the user has typed. A new page gets a new container, so that no input carries over.
  if (shownPath !== route.path) {
    main.replaceChildren(document.createElement("div"));
    shownPath = route.path;
    scrollTo(0, 0);
  }

  render(header(route.parts[0]), landmark("header"));
  render(content, /** @type {HTMLElement} */ (main.firstChild));
  render(unitsNote(route.parts), landmark("footer"));
  main.ariaBusy = "false";
  document.title = [main.querySelector("h1")?.textContent, "CwPipeline"].filter(Boolean).join(" · ");
}

document.documentElement.lang = locale;
addEventListener("hashchange", draw);
draw();
