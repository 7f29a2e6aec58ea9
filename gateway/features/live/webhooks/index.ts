import type { Feature } from "../../../api/feature.ts";
import { dispatcherOf } from "./dispatcher.ts";
import "./manage-mutations.ts";

export const feature: Feature = {
  start(services) {
    const dispatcher = dispatcherOf(services);
    dispatcher.start();
    return () => dispatcher.stop();
  },
};
