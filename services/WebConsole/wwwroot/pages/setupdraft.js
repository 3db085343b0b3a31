// The changes to the setup that are not saved yet. They are kept while the user moves between pages, and saved together.
export const draft = {
  /** The version that the changes were made to. */
  version: null,

  /** By table: { grid }, { file } or { remove }. */
  edits: new Map(),

  /** What the last review refused, so that the grid can mark those rows. */
  problems: [],
};

export function change(version, table, edit) {
  draft.version ??= version;
  draft.edits.set(table, edit);
}

/** Drops the change to one table, or to all. */
export function discard(table) {
  for (const name of table ? [table] : [...draft.edits.keys()]) {
    draft.edits.delete(name);
  }

  draft.problems = [];
  draft.version = draft.edits.size ? draft.version : null;
}

/** The body for the API's preview and save. */
export const request = name => ({
  version: draft.version,
  name,
  tables: Object.fromEntries(
    [...draft.edits].map(([table, { grid, ...edit }]) => [table, grid ? { cells: { header: grid.header, rows: grid.rows } } : edit]),
  ),
});

addEventListener("beforeunload", event => draft.edits.size && event.preventDefault());
