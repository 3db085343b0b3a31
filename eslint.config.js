import js from "@eslint/js";
import globals from "globals";

const wwwroot = "services/WebConsole/wwwroot";
const worker = `${wwwroot}/driver-worker.js`;

export default [
  { ignores: [`${wwwroot}/vendor/`, "**/bin/", "**/obj/", "**/out/", "**/TestResults/"] },
  js.configs.recommended,
  { rules: { "max-len": ["error", { code: 150 }] } },

  // index.html loads Chart.js and Leaflet as classic scripts, so they are globals.
  { files: [`${wwwroot}/**/*.js`], ignores: [worker], languageOptions: { globals: { ...globals.browser, Chart: "readonly", L: "readonly" } } },
  { files: [worker], languageOptions: { sourceType: "script", globals: globals.serviceworker } },
];
