export const session = { roles: [] };

export const hasRole = (...roles) => roles.some(role => session.roles.includes(role));

export class Problem extends Error {
  constructor(status, details) {
    super(details.detail ?? details.title ?? `HTTP ${status}`);
    Object.assign(this, { status, problems: details.problems ?? [] });
  }
}

/** Appends a query string, leaving out empty values. */
export function withQuery(path, query = {}) {
  const text = new URLSearchParams(Object.entries(query).filter(([, value]) => value != null && value !== "")).toString();
  return text ? `${path}?${text}` : path;
}

export const url = (path, query) => withQuery(`api/${path}`, query);

export async function call(method, path, { query, body, type = "application/json" } = {}) {
  const headers = { ...(body && { "Content-Type": type }), ...(session.csrfToken && { "X-CSRF-Token": session.csrfToken }) };
  const response = await fetch(url(path, query), { method, headers, body });
  const content = await response.json().catch(() => ({}));
  if (!response.ok) {
    throw new Problem(response.status, content);
  }

  return content;
}

export const get = (path, query) => call("GET", path, { query });
export const post = (path, value) => call("POST", path, { body: value && JSON.stringify(value) });
