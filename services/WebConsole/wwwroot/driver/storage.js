// What the phone keeps for one link: the last orders that it saw, and the taps that it has still to send.
const PREFIX = "driver:";
const KEEP_FOR = 4 * 24 * 3_600_000;

/** @typedef {{ clockOffset: number, heardAt?: number }} Clock How far the server's clock is ahead, and its time at its last answer. */
/** @typedef {DriverReportRequest & { clock?: Clock }} QueuedTap */
/** @typedef {Clock & { day: DriverDay | null, tag?: string | null, queue: QueuedTap[], savedAt?: number }} Saved */

/** @param {string} token */
export function storageFor(token) {
  const key = PREFIX + token;

  /** @type {Saved} */
  let state = { day: null, clockOffset: 0, queue: [] };
  let isSaved = true;

  /**
   * Reads afresh each time, since scanning the code again opens a second tab.
   * @returns {Saved}
   */
  const read = () => (state = (isSaved && JSON.parse(localStorage.getItem(key) ?? "null")) || state);

  /** @param {(saved: Saved) => Partial<Saved>} change */
  function update(change) {
    state = { ...read(), ...change(state), savedAt: Date.now() };
    try {
      localStorage.setItem(key, JSON.stringify(state));
      isSaved = true;
    } catch {
      // A phone whose storage is full still sends its taps, as long as the page stays open.
      isSaved = false;
    }
  }

  return { read, update };
}

/**
 * A link may only seem old, after the phone's clock was corrected. So the open one stays, and so does any that has taps to send.
 * @param {string} token
 */
export function forgetOldLinks(token) {
  /** @param {Saved} saved */
  const isSpent = ({ queue, savedAt = 0 }) => !queue.length && savedAt < Date.now() - KEEP_FOR;
  Object.keys(localStorage)
    .filter(key => key.startsWith(PREFIX) && key !== PREFIX + token && isSpent(JSON.parse(localStorage[key])))
    .forEach(key => localStorage.removeItem(key));
}
