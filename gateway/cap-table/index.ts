import "./groups.ts";
import "./volumes.ts";

export { shareOf } from "./amounts.ts";
