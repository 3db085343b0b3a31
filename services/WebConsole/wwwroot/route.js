import { withQuery } from "./api.js";

/** @import { Query } from "./api.js" */

// All view state is in the URL's hash, so any view can be bookmarked or shared.
export function currentRoute() {
  const [path, query] = location.hash.replace(/^#\/?/, "").split("?");
  return { path, parts: path.split("/"), query: Object.fromEntries(new URLSearchParams(query)) };
}

/** @type {(path: string, query?: Query) => string} */
export const link = (path, query) => `#/${withQuery(path, query)}`;

/** @type {(path: string, query?: Query) => void} */
export const go = (path, query) => location.assign(link(path, query));

export const refresh = () => dispatchEvent(new HashChangeEvent("hashchange"));

/**
 * Changes the query in place, and goes back to the first page of a list.
 * @param {Query} changes
 */
export function updateQuery(changes) {
  history.replaceState(null, "", link(currentRoute().path, { ...currentRoute().query, offset: null, ...changes }));
  refresh();
}
