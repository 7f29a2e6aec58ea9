// Writes the least that the dynamic loader accepts as an x86-64 shared object. The names are those of elf(5).

export interface SharedObject {
  /** Code and constants. */
  text: Buffer;
  /** Functions, each with its offset in `text`. */
  exports: Record<string, number>;
  /** Functions of other libraries, each with the offset of eight bytes that get its address, one page further on. */
  imports: Record<string, number>;
}

/** The file is mapped twice: executable at 0, and writable one page further on. */
const page = 4096;
const sizes = { header: 64, segment: 56, symbol: 24, relocation: 24 };
const segmentCount = 4;
const PT = { LOAD: 1, DYNAMIC: 2, GNU_STACK: 0x6474e551 };
const PF = { X: 1, W: 2, R: 4 };
const DT = { NULL: 0, HASH: 4, STRTAB: 5, SYMTAB: 6, RELA: 7, RELASZ: 8, RELAENT: 9, STRSZ: 10, SYMENT: 11 };
const GLOBAL_FUNC = 0x12;
const R_X86_64_GLOB_DAT = 6;

/** Little-endian integers of `width` bytes each. */
function integers(width: 2 | 4 | 8, ...values: number[]): Buffer {
  const bytes = Buffer.alloc(width * values.length);
  for (const [index, value] of values.entries()) bytes.writeUIntLE(value, index * width, Math.min(width, 6));
  return bytes;
}

function segment(type: number, flags: number, offset: number, size: number): Buffer[] {
  const address = flags & PF.W ? offset + page : offset;
  const alignment = type === PT.LOAD ? page : 8;
  return [integers(4, type, flags), integers(8, offset, address, address, size, size, alignment)];
}

export function sharedObject({ text, exports, imports }: SharedObject): Buffer {
  const body: Buffer[] = [];
  let size = sizes.header + segmentCount * sizes.segment;
  /** Returns where the parts begin in the file. */
  function append(...parts: Buffer[]): number {
    const start = Math.ceil(size / 8) * 8;
    body.push(Buffer.alloc(start - size), ...parts);
    size = start + Buffer.concat(parts).length;
    return start;
  }

  const textAt = append(text);
  // Symbol 0 is reserved, so the first import is symbol 1.
  const names = [...Object.keys(imports), ...Object.keys(exports)];
  const strings = Buffer.from(`\0${names.join("\0")}\0`);
  const symbols = names.flatMap((name) => {
    const offset = exports[name];
    // Section 0 marks an import. The loader reads no sections, so any other number marks an export.
    const [section, address] = offset === undefined ? [0, 0] : [1, textAt + offset];
    const nameAt = strings.indexOf(`\0${name}\0`) + 1;
    return [integers(4, nameAt), integers(2, GLOBAL_FUNC, section), integers(8, address, 0)];
  });
  const relocations = Object.values(imports).flatMap((offset, index) => [
    integers(8, page + textAt + offset),
    integers(4, R_X86_64_GLOB_DAT, index + 1),
    integers(8, 0),
  ]);
  // One bucket, whose chain runs from the last symbol down to the first.
  const hashTable = integers(4, 1, names.length + 1, names.length, 0, ...names.keys());
  const dynamic = Buffer.concat([
    integers(8, DT.HASH, append(hashTable)),
    integers(8, DT.STRTAB, append(strings), DT.STRSZ, strings.length),
    integers(8, DT.SYMTAB, append(Buffer.alloc(sizes.symbol), ...symbols), DT.SYMENT, sizes.symbol),
    integers(8, DT.RELA, append(...relocations), DT.RELAENT, sizes.relocation),
    integers(8, DT.RELASZ, Buffer.concat(relocations).length, DT.NULL, 0),
  ]);
  const dynamicAt = append(dynamic);
  if (size > page) throw new Error(`A shared object may have ${page} bytes at most`);

  return Buffer.concat([
    Buffer.from("\x7fELF\x02\x01\x01".padEnd(16, "\0")), // 64 bits, little-endian, version 1
    integers(2, 3, 62), // ET_DYN, EM_X86_64
    integers(4, 1), // EV_CURRENT
    integers(8, 0, sizes.header, 0), // No entry point, the segments next, no sections
    integers(4, 0), // No flags
    integers(2, sizes.header, sizes.segment, segmentCount, 0, 0, 0),
    ...segment(PT.LOAD, PF.R | PF.X, 0, size),
    ...segment(PT.LOAD, PF.R | PF.W, 0, size),
    ...segment(PT.DYNAMIC, PF.R | PF.W, dynamicAt, dynamic.length),
    // Without it, the loader would make the program's stack executable.
    ...segment(PT.GNU_STACK, PF.R | PF.W, 0, 0),
    ...body,
  ]);
}
