/** @typedef {Record<string, unknown>} Query */

/** @type {Session} */
export const session = { roles: [] };

/** @param {AccessRole[]} roles */
export const hasRole = (...roles) => roles.some(role => session.roles.includes(role));

export class Problem extends Error {
  /**
   * @param {number} status
   * @param {ProblemDetails} details
   */
  constructor(status, details) {
    super(details.detail ?? details.title ?? `HTTP ${status}`);
    this.status = status;
    this.problems = details.problems ?? [];
  }
}

/**
 * Appends a query string, leaving out empty values.
 * @param {string} path
 * @param {Query} query
 */
export function withQuery(path, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value != null && value !== "");
  const text = new URLSearchParams(given.map(([key, value]) => [key, String(value)])).toString();
  return text ? `${path}?${text}` : path;
}

/** @type {(path: string, query?: Query) => string} */
export const url = (path, query) => withQuery(`api/${path}`, query);

/**
 * @param {string} method
 * @param {string} path
 * @param {{ query?: Query, body?: string | Blob | FormData, type?: string }} request
 */
export async function call(method, path, { query, body, type = "application/json" } = {}) {
  const headers = { ...(body && { "Content-Type": type }), ...(session.csrfToken && { "X-CSRF-Token": session.csrfToken }) };
  const response = await fetch(url(path, query), { method, headers, body });
  const content = await response.json().catch(() => ({}));
  if (!response.ok) {
    throw new Problem(response.status, content);
  }

  return content;
}

/** @type {(path: string, query?: Query) => Promise<any>} */
export const get = (path, query) => call("GET", path, { query });

/** @type {(path: string, value?: object) => Promise<any>} */
export const post = (path, value) => call("POST", path, { body: value && JSON.stringify(value) });
