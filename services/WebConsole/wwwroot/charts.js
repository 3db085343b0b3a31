import { html } from "./parts.js";
import { locale } from "./words.js";

/** @import { ChartConfiguration, ChartType } from "chart.js" */

/**
 * The stylesheet holds every colour, so that charts, maps and legends agree.
 * @param {string} name
 */
export const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

Object.assign(Chart.defaults, { animation: false, maintainAspectRatio: false, locale, color: colour("ink") });
Object.assign(Chart.defaults.plugins.legend, { position: "bottom" });
Chart.defaults.plugins.legend.labels.boxWidth = 12;
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;

// A custom element, so that the Chart.js instance is destroyed when it leaves the page.
customElements.define(
  "cw-chart",
  class extends HTMLElement {
    /** @param {ChartConfiguration} config */
    set config(config) {
      this.wanted = config;
      this.connectedCallback();
    }

    connectedCallback() {
      if (this.isConnected && this.wanted) {
        this.chart?.destroy();
        this.chart = new Chart(this.querySelector("canvas") ?? this.appendChild(document.createElement("canvas")), this.wanted);
      }
    }

    disconnectedCallback() {
      this.chart?.destroy();
    }
  },
);

/** @param {string} title */
export const axis = (title, more = {}) => ({ title: { display: true, text: title }, ...more });

/**
 * @param {string} label
 * @param {unknown[]} data
 * @param {string} name
 */
export const series = (label, data, name, more = {}) => ({ label, data, backgroundColor: colour(name), borderColor: colour(name), ...more });

/**
 * @param {string} name
 * @param {ChartType} type
 * @param {{ labels?: unknown[], datasets: object[] }} data
 * @param {object} [options]
 */
export function chart(name, type, data, options) {
  const plugins = { legend: { display: data.datasets.length > 1 } };
  return html`<cw-chart role="img" aria-label=${name} .config=${{ type, data, options: { plugins, ...options } }}></cw-chart>`;
}
