import type { OnboardingStep } from "../register/index.ts";
import type { Figure } from "../report.ts";
import type { Session } from "../session.ts";

function rateOf(steps: OnboardingStep[]): number {
  const total = (part: keyof OnboardingStep): number => steps.reduce((sum, step) => sum + step[part], 0);
  return total("identities") / total("seconds");
}

/** Compares the rate of indexing over all identities with the rate over the first tenth of them. */
export async function onboarding(session: Session): Promise<Figure[]> {
  const steps = (await session.live()).onboarding;
  const identitiesPerSecond = {
    first: rateOf(steps.slice(0, 1)),
    all: rateOf(steps),
    last: rateOf(steps.slice(-1)),
  };
  const value = identitiesPerSecond.first / identitiesPerSecond.all;
  const details = { identitiesPerSecond };
  return [{ name: "onboarding", value, unit: "times as long for each", target: { atMost: 1.5 }, details }];
}
