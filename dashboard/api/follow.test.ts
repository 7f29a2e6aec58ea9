import { expect, test } from "vitest";
import { ApiError, unreachable } from "./client.ts";
import { follow } from "./follow.ts";

/** Follows a feed whose connections each deliver some cursors and then end for a reason. */
function run(connections: [string[], ApiError][], signal = new AbortController().signal) {
  const seen = { afters: [] as string[], events: [] as string[], pauses: [] as number[] };
  const done = follow(
    {
      async open(after, onEvent) {
        const [cursors, reason] = connections[seen.afters.push(after) - 1];
        for (const cursor of cursors) onEvent({ cursor });
        return reason;
      },
      onEvent: ({ cursor }) => seen.events.push(cursor),
      onInterrupted() {},
    },
    "start",
    signal,
    async (failures) => void seen.pauses.push(failures),
  );
  return { seen, done };
}

test("it resumes after the last event, waits longer while nothing comes, and gives up when told to resync", async () => {
  const resync = new ApiError({ message: "", extensions: { code: "RESYNC_REQUIRED", retryable: false } });
  const { seen, done } = run([
    [["a", "b"], unreachable()],
    [[], unreachable()],
    [["c"], unreachable()],
    [[], resync],
  ]);
  await expect(done).rejects.toBe(resync);
  expect(seen).toEqual({ afters: ["start", "b", "b", "c"], events: ["a", "b", "c"], pauses: [0, 1, 0] });
});

test("it does not reconnect once aborted", async () => {
  const page = new AbortController();
  const { seen, done } = run([[[], unreachable()]], page.signal);
  page.abort();
  await done;
  expect(seen).toMatchObject({ afters: ["start"], pauses: [] });
});
