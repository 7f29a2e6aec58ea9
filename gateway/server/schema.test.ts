import { readFileSync } from "node:fs";
import {
  isEnumType,
  isInputObjectType,
  isObjectType,
  isSpecifiedScalarType,
  lexicographicSortSchema,
  printSchema,
  validateSchema,
} from "graphql";
import { expect, test } from "vitest";
import { schema } from "./features.ts";

const types = Object.values(schema.getTypeMap()).filter(
  (type) => !type.name.startsWith("__") && !isSpecifiedScalarType(type),
);

test("the schema is valid, and the committed SDL is its own", () => {
  expect(validateSchema(schema)).toEqual([]);
  const committed = readFileSync(new URL("../schema.graphql", import.meta.url), "utf8");
  expect(committed.trim(), "run `npm run generate`").toBe(printSchema(lexicographicSortSchema(schema)));
});

test("every type, field, argument and enum value has a description", () => {
  const parts = types.flatMap((type) => {
    const members = isEnumType(type)
      ? type.getValues()
      : "getFields" in type
        ? Object.values(type.getFields())
        : [];
    return [
      { name: type.name, description: type.description },
      ...members.flatMap((member) => [
        { name: `${type.name}.${member.name}`, description: member.description },
        ...(member.args ?? []).map((arg) => ({ ...arg, name: `${type.name}.${member.name}(${arg.name})` })),
      ]),
    ];
  });
  expect(parts.length).toBeGreaterThan(100);
  expect(parts.filter((part) => !part.description).map((part) => part.name)).toEqual([]);
});

test("no field's name has an underscore, on which compiled queries rely", () => {
  const types = Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .filter(({ name }) => !name.startsWith("__"));
  expect(types.flatMap((type) => Object.keys(type.getFields())).filter((name) => name.includes("_"))).toEqual(
    [],
  );
});

test("no input type contains itself, so variables cannot nest without bound", () => {
  const visit = (type, path) => {
    expect(path).not.toContain(type.name);
    for (const field of Object.values(type.getFields())) {
      const inner = schema.getType(String(field.type).replace(/\W/g, ""));
      if (isInputObjectType(inner)) visit(inner, [...path, type.name]);
    }
  };
  for (const type of types.filter(isInputObjectType)) visit(type, []);
});

test("no amount is a float", () => {
  const floats = types
    .filter(isObjectType)
    .flatMap((type) =>
      Object.values(type.getFields()).map((field) => `${type.name}.${field.name}: ${field.type}`),
    )
    .filter((field) => /: \[?Float/.test(field));
  expect(floats).toEqual([]);
});

test("a field that needs PERSONAL_DATA is marked, so that no cache stores it", () => {
  const personal = types
    .filter(isObjectType)
    .flatMap((type) =>
      Object.values(type.getFields()).map((field) => ({ ...field, name: `${type}.${field.name}` })),
    )
    .filter(({ description }) => description.includes("Needs PERSONAL_DATA"));
  expect(personal.length).toBeGreaterThan(3);
  expect(personal.filter(({ extensions }) => !extensions.personal).map(({ name }) => name)).toEqual([]);
});
