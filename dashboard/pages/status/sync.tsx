import type { ReactNode } from "react";
import { formatCount } from "../../format/amounts.ts";
import { tame } from "../../format/text.ts";
import { formatDuration } from "../../format/time.ts";
import type { Status } from "./use-status.ts";

type Sync = NonNullable<Status["sync"]>;

export function SyncBar({ sync }: { sync: Sync }): ReactNode {
  const { percent, reachedBlock, targetBlock, secondsLeft } = sync;
  return (
    <div className="sync">
      <progress value={percent} max={100} aria-label="Sync progress" />
      <span>
        {percent}%, at block {formatCount(reachedBlock)} of {formatCount(targetBlock)}.{" "}
        {secondsLeft === null ? "The time left is not known." : `About ${formatDuration(secondsLeft)} left.`}
      </span>
    </div>
  );
}

export function Holdups({ holdups }: Pick<Status, "holdups">): ReactNode {
  if (holdups.length === 0) return null;
  return (
    <ul className="holdups" aria-label="What is holding up indexing">
      {[...new Set(holdups.map(({ message }) => message))].map((message) => (
        <li key={message}>{tame(message, 500)}</li>
      ))}
    </ul>
  );
}
