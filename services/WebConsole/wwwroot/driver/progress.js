import { timeOfTap } from "./clock.js";

/**
 * The day as the driver should see it: the server's last answer, with the taps that have not reached it yet.
 * @param {import("./storage.js").Saved & { day: DriverDay }} saved
 */
export function withUnsent(saved) {
  const { day } = saved;
  const shown = { ...day, tasks: day.tasks.map(task => ({ ...task })) };
  for (const queued of saved.queue) {
    const { id, kind, runId, leg = 0, undoes } = queued;
    const tap = { id, at: new Date(timeOfTap(queued, saved)).toISOString() };
    if (kind === "breakdown") {
      shown.breakdown ??= tap;
    } else if (kind === "undo") {
      for (const report of /** @type {const} */ (["breakdown", "decline", "turnedAway", "late"])) {
        if (shown[report]?.id === undoes) shown[report] = null;
      }

      shown.tasks.filter(task => task.done?.id === undoes).forEach(task => (task.done = null));
    } else if (runId !== day.runId) {
      continue;
    } else if (kind === "accept") {
      [shown.isAccepted, shown.decline] = [true, null];
    } else if (kind === "decline") {
      shown.decline = tap;
    } else if (kind === "turnedAway" || kind === "late") {
      shown[kind] = { ...tap, leg };
    } else {
      shown.tasks.filter(task => task.kind === kind && task.leg === leg).forEach(task => (task.done ??= tap));
    }
  }

  // A driver may skip a task, so the next is the one after the furthest that is marked.
  const furthest = shown.tasks.map(task => Boolean(task.done)).lastIndexOf(true);
  const [last, next] = [shown.tasks[furthest], shown.tasks[furthest + 1]];

  /** @param {StopTap | null | undefined} report */
  const ifAhead = report => (report && report.leg > (last?.leg ?? 0) ? report : null);
  return { ...shown, last, next, isAccepted: shown.isAccepted && !shown.decline, turnedAway: ifAhead(shown.turnedAway), late: ifAhead(shown.late) };
}
