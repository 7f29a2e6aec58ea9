import fc from "fast-check";
import { expect, test } from "vitest";
import { fold } from "./fold.ts";
import { NameIndex, nameEntry } from "./name-index.ts";

// All names are made up.
const finds = (name, search) =>
  new NameIndex([nameEntry("1", { name, email: null })]).find(search).length === 1;

test.each([
  ["Jürgen Müller", "MULLER"],
  ["Jurgen Muller", "mu\u0308ller"],
  ["Anna  Straße", "a STRASSE"],
  ["Anna Strasse", "STRAẞE"],
  ["Søren Łukasz Ægir", "soren lukasz aegir"],
  ["İpek Yıldız", "ipek yildiz"],
  ["Nguyễn Đức", "nguyen duc"],
  ["Ｙｕｋｉ", "yuki"],
  ["Siobhán O’Neill", "o'neill"],
  ["Κώστας", "ΚΩΣ"],
  ["Алёна", "АЛЕНА"],
  ["王小明", "明"],
  ["مُحَمَّد", "محمد"],
  ["100% A_B", "% a_"],
])("%s is found by %s", (name, search) => expect(finds(name, search)).toBe(true));

test.each([
  ["Anna", "a%a"],
  ["Anna", "a.na"],
  ["한", "하"],
  ["कुमार", "कमार"],
])("%s is not found by %s", (name, search) => expect(finds(name, search)).toBe(false));

test("after any patch, each stretch holds what a plain scan finds", () => {
  const text = (maxLength) => fc.string({ unit: fc.constantFrom(..."abÄé ß明"), maxLength });
  const id = fc.constantFrom(..."0123456789abcdef");
  const people = fc.dictionary(id, fc.record({ name: text(12), email: text(6) }));
  const stretch = fc.record({
    descending: fc.boolean(),
    from: fc.option(id, { nil: undefined }),
    limit: fc.nat(8),
  });
  const entriesOf = (given) => Object.entries(given).map(([key, person]) => nameEntry(key, person));
  fc.assert(
    fc.property(
      people,
      people,
      id,
      text(4),
      stretch,
      (old, changed, erased, search, { descending, from, limit }) => {
        const index = new NameIndex(entriesOf(old))
          .patched(Object.keys(changed), entriesOf(changed))
          .patched([erased], []);
        const now = { ...old, ...changed };
        const matching = Object.keys(now)
          .filter(
            (key) =>
              key !== erased && Object.values(now[key]).some((part) => fold(part).includes(fold(search))),
          )
          .filter((key) => from === undefined || (descending ? key < from : key > from))
          .sort();
        expect(index.find(search, { descending, from, limit })).toEqual(
          (descending ? matching.reverse() : matching).slice(0, limit),
        );
      },
    ),
    { seed: 19, numRuns: 1000 },
  );
});
