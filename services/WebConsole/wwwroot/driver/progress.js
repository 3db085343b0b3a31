/**
 * The day as the driver should see it: the server's last answer, with the taps that have not reached it yet.
 * @param {import("./storage.js").Saved & { day: DriverDay }} saved
 */
export function withUnsent({ day, clockOffset, queue }) {
  const shown = { ...day, tasks: day.tasks.map(task => ({ ...task })) };
  for (const { id, kind, runId, tappedAt, leg, undoes } of queue) {
    const tap = { id, at: new Date(Date.parse(tappedAt) + clockOffset).toISOString() };
    if (kind === "accept") {
      shown.isAccepted ||= runId === day.runId;
    } else if (kind === "breakdown") {
      shown.breakdown ??= tap;
    } else if (kind === "undo") {
      shown.breakdown = shown.breakdown?.id === undoes ? null : shown.breakdown;
      shown.tasks.filter(task => task.done?.id === undoes).forEach(task => (task.done = null));
    } else if (runId === day.runId) {
      shown.tasks.filter(task => task.kind === kind && task.leg === leg).forEach(task => (task.done ??= tap));
    }
  }

  // A driver may skip a task, so the next is the one after the furthest that is marked.
  const furthest = shown.tasks.map(task => Boolean(task.done)).lastIndexOf(true);
  return { ...shown, last: shown.tasks[furthest], next: shown.tasks[furthest + 1] };
}
