import { describe, expect, it } from "vitest";
import { describeDuration, SyncRate } from "./sync-rate.ts";

function after(...glances: [block: number, seconds: number][]): SyncRate {
  const rate = new SyncRate();
  for (const [block, seconds] of glances) rate.note(block, seconds * 1000);
  return rate;
}

const everySecond = (from: number, to: number, block: (second: number) => number): [number, number][] =>
  Array.from({ length: to - from + 1 }, (_, index) => [block(from + index), from + index]);

describe("SyncRate", () => {
  it("has no estimate before it has watched a few seconds of progress", () => {
    expect(after().secondsFor(100)).toBeNull();
    expect(after([0, 0], [5000, 1]).secondsFor(100)).toBeNull();
    expect(after([7, 0], [7, 60]).secondsFor(100)).toBeNull();
    expect(after().secondsFor(0)).toBe(0);
  });

  it("counts the pauses between writes", () => {
    const rate = after(...everySecond(0, 100, (second) => 19_000_000 + 5000 * Math.floor(second / 50)));
    expect(rate.secondsFor(1000)).toBe(10);
  });

  it("follows a change of pace, and gives up on a sync that has stopped", () => {
    const slowed = everySecond(0, 500, (second) => (second < 100 ? second * 1000 : 100_000 + second));
    expect(after(...slowed).secondsFor(60)).toBe(60);
    expect(after(...slowed, ...everySecond(501, 900, () => 100_500)).secondsFor(60)).toBeNull();
  });

  it("works from glances that are far apart", () => {
    expect(after([0, 0], [100, 1000], [1100, 2000]).secondsFor(10)).toBe(10);
  });

  it("forgets progress that was undone", () => {
    expect(after([9000, 0], [9900, 10], [100, 20]).secondsFor(10)).toBeNull();
    expect(after([9000, 0], [9900, 10], [100, 20], [200, 30]).secondsFor(10)).toBe(1);
  });
});

it.each([
  [0, "0 seconds"],
  [1, "1 second"],
  [89, "89 seconds"],
  [90, "2 minutes"],
  [3600, "60 minutes"],
  [11_000, "3 hours"],
  [400_000, "5 days"],
])("describes %i seconds as %s", (seconds, text) => expect(describeDuration(seconds)).toBe(text));
