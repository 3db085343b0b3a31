// A phone's clock may be wrong, and may be corrected at any moment. So times are reckoned from the server's last answer.

/** @import { QueuedTap, Saved } from "./storage.js" */

// A tap that seems no older than this was made under the clock that the phone has now.
const JUST_NOW = 3000;

// An answer's time is a little old when it arrives.
const SLACK = 60_000;

/** @param {string} time The server's. */
export const heard = time => ({ heardAt: Date.parse(time), clockOffset: Date.parse(time) - Date.now() });

/** @param {Saved} saved */
export const serverNow = ({ clockOffset, heardAt = 0 }) => Math.max(heardAt, Date.now() + clockOffset);

/** @param {QueuedTap} tap */
export const isFresh = tap => Math.abs(Date.now() - Date.parse(tap.tappedAt)) < JUST_NOW;

/**
 * When a tap was made, by the server's clock. If the phone's was corrected after the tap, the offset of that time holds, and if before it,
 * the present one. The right one puts the tap between the answer before it and now.
 * @param {QueuedTap} tap
 * @param {Saved} saved
 */
export function timeOfTap({ tappedAt, clock }, saved) {
  const [earliest, now] = [clock?.heardAt ?? 0, serverNow(saved)];
  const times = [clock?.clockOffset ?? saved.clockOffset, saved.clockOffset].map(offset => Date.parse(tappedAt) + offset);
  const time = times.find(each => each >= earliest - SLACK && each <= now + SLACK) ?? times[0];
  return Math.min(now, Math.max(earliest, time));
}
