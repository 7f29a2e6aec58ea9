import type { Feature } from "../feature.ts";
import { courierOf } from "./courier.ts";
import "./manage-mutations.ts";

export const feature: Feature = {
  start(services) {
    const courier = courierOf(services);
    courier.start();
    return () => courier.stop();
  },
};
