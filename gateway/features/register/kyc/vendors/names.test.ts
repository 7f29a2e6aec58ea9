import { expect, test } from "vitest";
import { canBeSamePerson, holdsPersonalData, isSameSpelledOut } from "./names.ts";

// All made up.
test.each([
  ["Jürgen Müller", "JUERGEN MUELLER", "same"],
  ["Jürgen Müller", "MUELLER, JURGEN", "same"],
  ["Łukasz Søren", "Lukasz Soren", "same"],
  ["Åse Søren-Weiß", "AASE SOERENWEISS", "same"],
  ["Ada Specimen", "Ada Mary Specimen", "beside an id"],
  ["Ada M. Specimen", "Specimen, Ada Mary", "beside an id"],
  ["Müller Jürgen", "JUERGEN KARL MUELLER", "beside an id"],
  ["Jürgen Müller", "Jürgen Möller", "other"],
  ["Michael Specimen", "Michal Specimen", "other"],
  ["Ada Mary Specimen", "Ada Jane Specimen", "other"],
  ["Ada Specimen", "Mary Ada Specimen", "other"],
  ["Ada Specimen", "A Specimen", "other"],
  ["Ben Specimen", "Ben Specimen Jr.", "other"],
  ["Ben Specimen", "Specimen, Ben, Jr.", "other"],
  ["Ben Specimen", "Specimen Jr., Ben", "other"],
  ["Omar Specimen", "Omar bin Ali Specimen", "other"],
  ["Specimen", "Ada Specimen", "other"],
  ["?", "!", "other"],
])("%s and %s: %s", (a, b, kind) => {
  for (const [x, y] of [
    [a, b],
    [b, a],
  ])
    expect([isSameSpelledOut(x, y), canBeSamePerson(x, y)]).toEqual([kind === "same", kind !== "other"]);
});

test.each([
  ["ada.specimen", "Ada Specimen", true],
  ["AdaSpecimen85", "Ada Mary Specimen", true],
  ["u_aspecimen", "Ada Specimen", true],
  ["mueller-17", "Jürgen Müller", true],
  ["li.wu", "Li Wu", true],
  ['{"id":1,"name":"Ada Specimen"}', undefined, true],
  ["17 ada@example.com", undefined, true],
  ["C-1", "Ada Specimen", false],
  ["FUND-001", "Specimen Fund", false],
  ["4ada7abbe0", "Eve Abbe", false],
  ["auth0|17", "Ada Specimen", false],
])("the reference %s of %s holds personal data: %s", (reference, name, holds) => {
  expect(holdsPersonalData(reference, name)).toBe(holds);
});
