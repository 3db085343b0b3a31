// Problems, alerts and other messages come from the API in English. The server translates them, many to a request.
import { html } from "./vendor/lit-html.js";
import { post } from "./api.js";
import { language } from "./words.js";

// These keep a request within the server's limits.
const batchLimits = { messages: 100, lines: 200, characters: 60_000 };
const maxCached = 5000;

const translations = new Map();
const waiting = [];

const fits = texts =>
  texts.length <= batchLimits.messages &&
  texts.join("\n").length <= batchLimits.characters &&
  texts.join("\n").split("\n").length <= batchLimits.lines;

/** A batch that fails stays in English, and is asked for again when it is next drawn. */
async function send(batch) {
  const texts = batch.map(each => each.text);
  const answer = await post("translations", { lang: language, messages: texts }).catch(() => texts.forEach(text => translations.delete(text)));
  batch.forEach((each, at) => each.resolve(answer?.messages?.[at] ?? each.text));
}

function sendWaiting() {
  const batches = [[]];
  for (const each of waiting.splice(0)) {
    if (batches.at(-1).length && !fits([...batches.at(-1), each].map(({ text }) => text))) {
      batches.push([]);
    }

    batches.at(-1).push(each);
  }

  batches.forEach(send);
}

function translate(text) {
  if (!translations.has(text)) {
    if (translations.size >= maxCached) {
      translations.clear();
    }

    translations.set(text, new Promise(resolve => waiting.push({ text, resolve }) === 1 && queueMicrotask(sendWaiting)));
  }

  return translations.get(text);
}

// A custom element, so that a page need not wait for its messages. It shows the English until the translation has come.
customElements.define(
  "cw-message",
  class extends HTMLElement {
    set text(text) {
      this.english = this.textContent = text;
      translate(text).then(translated => this.english === text && (this.textContent = translated));
    }
  },
);

/** A message of the API in the console's language. It is not for users' own text, such as the reason for a ruling. */
export const message = text => (!text || language === "en" ? text : html`<cw-message .text=${text}></cw-message>`);
