import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { bytesToHex, type Hex, hexToBytes, keccak256 } from "viem";
import { scratchDir } from "../../../test/support/shared.ts";

// Runs matchstick-as tests without the Matchstick binary, which `graph test` downloads. It offers only the host
// functions that the unit tests need, and no store: `gnd test` covers handlers. Any other import throws.

export interface UnitTest {
  name: string;
  /** Throws if the test fails. */
  run(): void;
}

/** With the flags that Matchstick uses, less the optimizer. */
function compile(file: string): Buffer {
  const output = join(scratchDir(), `${basename(file)}.wasm`);
  const flags = "--explicitStart --exportRuntime --exportTable --runtime stub --debug --lib node_modules";
  const globals = "node_modules/@graphprotocol/graph-ts/global/global.ts";
  execFileSync("node_modules/assemblyscript/bin/asc", [
    file,
    globals,
    ...flags.split(" "),
    "--outFile",
    output,
  ]);
  return readFileSync(output);
}

/** graph-ts's TypeId, and ethereum.ValueKind. */
const TypeId = { string: 0, arrayBuffer: 1, uint8Array: 6 };
const Kind = { address: 0, fixedBytes: 1, bytes: 2, int: 3, uint: 4, bool: 5, string: 6 };

type BytesFunction = (...args: Hex[]) => Hex | null;

function instantiate(file: string): { tests: UnitTest[]; exported(name: string): BytesFunction } {
  const module = new WebAssembly.Module(compile(file));
  const memory = () => Buffer.from(wasm.memory.buffer);
  const word = (address: number) => memory().readUInt32LE(address);
  const readString = (at: number) => memory().toString("utf16le", at, at + word(at - 4));
  const readBytes = (at: number) => Buffer.from(memory().subarray(word(at + 4), word(at + 4) + word(at + 8)));

  function allocate(type: number, content: Uint8Array): number {
    const at = wasm.__new(content.length, wasm.id_of_type(type));
    memory().set(content, at);
    return at;
  }
  const newString = (text: string) => allocate(TypeId.string, Buffer.from(text, "utf16le"));
  function newBytes(content: Uint8Array): number {
    const buffer = allocate(TypeId.arrayBuffer, content);
    return allocate(TypeId.uint8Array, new Uint8Array(Uint32Array.of(buffer, buffer, content.length).buffer));
  }

  // A BigInt is little-endian two's complement, in as few bytes as hold it.
  function readBigInt(at: number): bigint {
    const bytes = readBytes(at).reverse();
    return BigInt.asIntN(8 * bytes.length, BigInt(`0x0${bytes.toString("hex")}`));
  }
  function newBigInt(value: bigint): number {
    let size = 1;
    while (BigInt.asIntN(8 * size, value) !== value) size++;
    return newBytes(
      Buffer.from(
        BigInt.asUintN(8 * size, value)
          .toString(16)
          .padStart(2 * size, "0"),
        "hex",
      ).reverse(),
    );
  }
  const arithmetic = (operate: (x: bigint, y: bigint) => bigint) => (x: number, y: number) =>
    newBigInt(operate(readBigInt(x), readBigInt(y)));

  function readValue(at: number): string {
    const [kind, payload] = [word(at), word(at + 8)];
    if (kind === Kind.bool) return String(payload !== 0);
    if (kind === Kind.string) return JSON.stringify(readString(payload));
    if (kind === Kind.int || kind === Kind.uint) return String(readBigInt(payload));
    if (kind <= Kind.bytes) return bytesToHex(readBytes(payload));
    throw new Error(`The harness cannot compare values of kind ${kind}`);
  }

  const tests: UnitTest[] = [];
  const groups: string[] = [];
  const host: Record<string, (...args: number[]) => unknown> = {
    abort(message, source, line) {
      throw new Error(`${message ? readString(message) : "Aborted"} at ${readString(source)}:${line}`);
    },
    _registerDescribe(name, index) {
      groups.push(readString(name));
      wasm.table.get(index)();
      groups.pop();
    },
    _registerTest(name, shouldFail, index) {
      function run() {
        try {
          wasm.table.get(index)();
        } catch (error) {
          if (shouldFail) return;
          throw error;
        }
        if (shouldFail) throw new Error("Passed, but was expected to fail");
      }
      tests.push({ name: [...groups, readString(name)].join(": "), run });
    },
    "_assert.equals"(expected, actual) {
      if (readValue(expected) === readValue(actual)) return true;
      throw new Error(`Expected ${readValue(expected)}, got ${readValue(actual)}`);
    },
    "typeConversion.bytesToHex": (at) => newString(bytesToHex(readBytes(at))),
    "typeConversion.bytesToString": (at) => newString(readBytes(at).toString()),
    "typeConversion.stringToH160": (at) => newBytes(hexToBytes(readString(at) as `0x${string}`)),
    "crypto.keccak256": (at) => newBytes(keccak256(readBytes(at), "bytes")),
    "bigInt.fromString": (at) => newBigInt(BigInt(readString(at))),
    "bigInt.plus": arithmetic((x, y) => x + y),
    "bigInt.mod": arithmetic((x, y) => x % y),
    "bigInt.pow": (x, exponent) => newBigInt(readBigInt(x) ** BigInt(exponent)),
    "bigInt.minus": arithmetic((x, y) => x - y),
    "bigInt.times": arithmetic((x, y) => x * y),
    "bigInt.dividedBy": arithmetic((x, y) => x / y),
  };

  const imports: WebAssembly.Imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    const missing = () => {
      throw new Error(`The harness has no host function ${name}`);
    };
    imports[from] = { ...imports[from], [name]: host[name] ?? missing };
  }
  const { exports } = new WebAssembly.Instance(module, imports);
  const wasm = exports as unknown as {
    memory: WebAssembly.Memory;
    table: WebAssembly.Table;
    __new(size: number, id: number): number;
    id_of_type(type: number): number;
    _start(): void;
  };
  wasm._start();
  return {
    tests,
    exported:
      (name) =>
      (...args) => {
        const run = exports[name] as (...pointers: number[]) => number;
        const result = run(...args.map((hex) => newBytes(hexToBytes(hex))));
        return result === 0 ? null : bytesToHex(readBytes(result));
      },
  };
}

export function loadUnitTests(file: string): UnitTest[] {
  return instantiate(file).tests;
}

/** A function of the mappings from bytes to bytes, to compare with another implementation. */
export function loadFunction(file: string, name: string): BytesFunction {
  return instantiate(file).exported(name);
}
