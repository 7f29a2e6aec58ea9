import { isObject } from "../../../../core/json.ts";

/** A text of a vendor's record, and the path at which `--map` would find it. */
export interface Located {
  path: string;
  text: string;
}

/** Persona spells its keys in kebab, camel or snake case, as the account chooses. */
export const plainKey = (key: string): string => key.toLowerCase().replace(/[\s_\p{Cf}-]/gu, "");

/** A place in parsed JSON of any shape. Asking for what is not there gives an empty place, and never throws. */
export class JsonValue {
  readonly value: unknown;
  readonly path: string;

  constructor(value: unknown, path = "") {
    this.value = value;
    this.path = path;
  }

  /** Follows keys that are joined by dots, in any of those spellings. */
  get(path: string): JsonValue {
    return path.split(".").reduce<JsonValue>((place, key) => place.#child(key), this);
  }

  #child(wanted: string): JsonValue {
    const { value } = this;
    if (typeof value !== "object" || value === null) return absent;
    const plain = plainKey(wanted);
    const key = Object.hasOwn(value, wanted)
      ? wanted
      : Object.keys(value).find((other) => other.length >= plain.length && plainKey(other) === plain);
    if (key === undefined) return absent;
    return new JsonValue((value as Record<string, unknown>)[key], this.path ? `${this.path}.${key}` : key);
  }

  get isObject(): boolean {
    return isObject(this.value);
  }

  get exists(): boolean {
    return this.value !== undefined;
  }

  get members(): [key: string, value: JsonValue][] {
    if (typeof this.value !== "object" || this.value === null) return [];
    return Object.keys(this.value).map((key) => [key, this.#child(key)]);
  }

  /** Undefined unless it is a string that is not blank, or a whole number that JSON kept exactly. */
  get text(): string | undefined {
    if (typeof this.value === "string") return this.value.trim() || undefined;
    return Number.isSafeInteger(this.value) ? String(this.value) : undefined;
  }

  get located(): Located | undefined {
    const { path, text } = this;
    return text === undefined ? undefined : { path, text };
  }

  /** Whether a flag is set. Anything but a clear no counts, since each flag read here withholds an approval. */
  get isSet(): boolean {
    return !/^(false|no|0|)$/i.test(
      typeof this.value === "object" && this.value ? "yes" : `${this.value ?? ""}`,
    );
  }

  /** ISO 8601, or Sumsub's `2026-03-02 10:00:00.000`, which is in UTC. */
  get time(): Date | undefined {
    const [, day, clock, zone = "Z"] =
      /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d(?:\.\d{1,9})?) ?(Z|[+-]\d\d:?\d\d)?$/.exec(this.text ?? "") ??
      [];
    const time = new Date(day ? `${day}T${clock}${zone.replace(/(\d\d)(\d\d)/, "$1:$2")}` : Number.NaN);
    return time.getUTCFullYear() >= 2000 ? time : undefined;
  }
}

const absent = new JsonValue(undefined);
