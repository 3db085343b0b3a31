// Problems, alerts and other messages come from the API in English. The server translates them, many to a request.
import { html } from "./vendor/lit-html.js";
import { post } from "./api.js";
import { language } from "./words.js";

/** @typedef {{ text: string, resolve: (translated: string) => void }} Wanted */

// These keep a request within the server's limits.
const batchLimits = { messages: 100, lines: 200, characters: 60_000 };
const maxCached = 5000;

/** @type {Map<string, Promise<string>>} */
const translations = new Map();

/** @type {Wanted[]} */
const waiting = [];

/** @param {string[]} texts */
const fits = texts =>
  texts.length <= batchLimits.messages &&
  texts.join("\n").length <= batchLimits.characters &&
  texts.join("\n").split("\n").length <= batchLimits.lines;

/**
 * A batch that fails stays in English, and is asked for again when it is next drawn.
 * @param {Wanted[]} batch
 */
async function send(batch) {
  const texts = batch.map(each => each.text);
  const answer = await post("translations", { lang: language, messages: texts }).catch(() => texts.forEach(text => translations.delete(text)));
  batch.forEach((each, at) => each.resolve(answer?.messages?.[at] ?? each.text));
}

function sendWaiting() {
  /** @type {Wanted[][]} */
  const batches = [[]];
  for (const each of waiting.splice(0)) {
    const last = batches[batches.length - 1];
    if (last.length && !fits([...last, each].map(({ text }) => text))) {
      batches.push([each]);
    } else {
      last.push(each);
    }
  }

  batches.forEach(send);
}

/** @param {string} text */
function translate(text) {
  if (!translations.has(text)) {
    if (translations.size >= maxCached) {
      translations.clear();
    }

    translations.set(text, new Promise(resolve => waiting.push({ text, resolve }) === 1 && queueMicrotask(sendWaiting)));
  }

  return /** @type {Promise<string>} */ (translations.get(text));
}

// A custom element, so that a page need not wait for its messages. It shows the English until the translation has come.
customElements.define(
  "cw-message",
  class extends HTMLElement {
    /** @param {string} text */
    set text(text) {
      this.english = this.textContent = text;
      translate(text).then(translated => this.english === text && (this.textContent = translated));
    }
  },
);

/**
 * A message of the API in the console's language. It is not for users' own text, such as the reason for a ruling.
 * @param {string | null | undefined} text
 */
export const message = text => (!text || language === "en" ? text : html`<cw-message .text=${text}></cw-message>`);
