import { withQuery } from "./api.js";

// All that a page shows follows from its address, so any view can be bookmarked or sent to a colleague.
export function here() {
  const [path, query] = location.hash.replace(/^#\/?/, "").split("?");
  return { path, parts: path.split("/"), query: Object.fromEntries(new URLSearchParams(query)) };
}

export const link = (path, query) => `#/${withQuery(path, query)}`;
export const go = (path, query) => location.assign(link(path, query));
export const refresh = () => dispatchEvent(new HashChangeEvent("hashchange"));

/** Changes the query in place, and goes back to the first page of a list. */
export function narrow(changes) {
  history.replaceState(null, "", link(here().path, { ...here().query, offset: null, ...changes }));
  refresh();
}
