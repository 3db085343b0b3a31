// Keeps the phone and the server in step. A tap is saved first, and is sent until the server answers, so a lost signal loses nothing.
import { Problem } from "../api.js";
import { heard, isFresh, serverNow, timeOfTap } from "./clock.js";

/** @import { Failure } from "../parts.js" */
/** @import { QueuedTap, Saved, storageFor } from "./storage.js" */

/** @typedef {{ kind: ReportKind, error: Failure }} Refusal */
/** @typedef {{ failure: Failure | null, refusal: Refusal | null }} Status */
/** @typedef {{ leg?: number, undoes?: string, minutes?: number }} TapDetails */

const POLL_EVERY = 15_000;
const PATIENCE = 20_000;

// crypto.randomUUID exists only under HTTPS.
const newId = () => [...crypto.getRandomValues(new Uint32Array(4))].map(part => part.toString(16)).join("-");

/**
 * Only these say that the report itself is wrong. After any other failure, such as a proxy's, it is sent again.
 * @param {Failure} error
 */
const isRefusal = error => [400, 409, 422].includes(error.status ?? 0);

/**
 * Starts polling. `status.failure` is why the last exchange failed, and `status.refusal` why a tap was dropped.
 * @param {string} token
 * @param {ReturnType<typeof storageFor>} storage
 * @param {() => void} onChange
 */
export function startSync(token, storage, onChange) {
  /** @type {Status} */
  const status = { failure: null, refusal: null };
  let [isBusy, isWanted] = [false, false];

  /** @type {number | undefined} */
  let timer;

  /**
   * @param {string} path
   * @param {{ method?: string, body?: string, headers: Record<string, string> }} request
   * @returns {Promise<Partial<Saved>>}
   */
  async function exchange(path, request) {
    const response = await fetch(`api/driver/${path}`, {
      ...request,
      headers: { ...request.headers, Authorization: `Driver ${encodeURIComponent(token)}` },
      signal: AbortSignal.timeout?.(PATIENCE),
    });
    if (response.status === 304) {
      // A proxy may drop the header. Without a tag, the answer has the time in its body.
      const now = response.headers.get("Cw-Now");
      return now ? heard(now) : exchange(path, { headers: {} });
    }

    if (!response.ok) {
      throw new Problem(response.status, await response.json().catch(() => ({})));
    }

    /** @type {DriverDay} */
    const day = await response.json();
    return { day, tag: response.headers.get("ETag"), ...heard(day.now) };
  }

  async function poll() {
    const { tag } = storage.read();
    const answer = await exchange("day", { headers: tag ? { "If-None-Match": tag } : {} });
    storage.update(() => answer);
  }

  /** @param {QueuedTap} tap */
  async function send(tap) {
    const saved = storage.read();
    const report = { ...tap, clock: undefined, tappedAt: new Date(timeOfTap(tap, saved)), sentAt: new Date(serverNow(saved)) };
    const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(report) };
    const answer = await exchange("reports", request).catch(error => {
      if (!isRefusal(error)) throw error;
      status.refusal = { kind: tap.kind, error };
    });
    storage.update(({ queue }) => ({ ...answer, queue: queue.filter(each => each.id !== tap.id) }));
    onChange();
  }

  /** One exchange at a time, so that taps arrive in their order and an old answer never replaces a newer one. */
  async function sync() {
    isWanted = isBusy;
    if (isBusy) return;
    isBusy = true;
    clearTimeout(timer);
    try {
      // A tap that has waited is dated by the server's time, so that comes first.
      const [oldest] = storage.read().queue;
      if (!oldest || !isFresh(oldest)) {
        await poll();
      }

      while (storage.read().queue.length) {
        await send(storage.read().queue[0]);
      }

      status.failure = null;
    } catch (error) {
      status.failure = /** @type {Failure} */ (error);
    }

    isBusy = false;
    timer = status.failure?.status === 410 ? undefined : setTimeout(sync, isWanted ? 0 : POLL_EVERY);
    onChange();
  }

  /**
   * @param {ReportKind} kind
   * @param {TapDetails} details
   */
  function tap(kind, details = {}) {
    status.refusal = null;
    const report = { id: newId(), kind, tappedAt: new Date().toISOString(), ...details };
    storage.update(({ day, queue, clockOffset, heardAt }) => ({
      queue: [...queue, { ...report, runId: /** @type {DriverDay} */ (day).runId, clock: { clockOffset, heardAt } }],
    }));
    onChange();
    sync();
  }

  addEventListener("online", sync);
  document.addEventListener("visibilitychange", () => document.hidden || sync());
  sync();
  return { status, tap };
}
