// A library for LD_PRELOAD on x86-64 Linux. Where a Rust server would listen on a TCP port, it listens on a Unix
// socket, which neither another machine nor a web page can reach. Its outgoing connections are untouched.
// It is put together at each start, so that no binary is committed and no compiler is needed.
import { sharedObject } from "./elf.ts";

/**
 * Replacements for four functions of libc: machine code on the left, and its source on the right.
 * A test assembles the source with GNU as and compares the two. `as -al` prints the bytes after a change.
 */
export const listing = `
                 | bind:
4c8d05b2000000   |   lea r8, [rip + table]
                 | .search:
418b00           |   mov eax, [r8]
85c0             |   test eax, eax                       # The table ends with a zero.
7442             |   jz .bind
4983c072         |   add r8, 114
3b06             |   cmp eax, [rsi]                      # The family and the port
75f1             |   jne .search
4189f9           |   mov r9d, edi
bf01000000       |   mov edi, 1                          # AF_UNIX
be01080800       |   mov esi, 0x80801                    # SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC
31d2             |   xor edx, edx
b829000000       |   mov eax, 41                         # socket
0f05             |   syscall
89c7             |   mov edi, eax
4489ce           |   mov esi, r9d
ba00000800       |   mov edx, 0x80000                    # O_CLOEXEC
b824010000       |   mov eax, 292                        # dup3, over the TCP socket
0f05             |   syscall
b803000000       |   mov eax, 3                          # close
0f05             |   syscall
4489cf           |   mov edi, r9d                        # If this is still the TCP socket, the bind fails.
498d7092         |   lea rsi, [r8 - 110]
ba6e000000       |   mov edx, 110
                 | .bind:
b831000000       |   mov eax, 49                         # bind
0f05             |   syscall
                 | .result:
85c0             |   test eax, eax
790f             |   jns .return
f7d8             |   neg eax
50               |   push rax
ff154d100000     |   call [rip + errno_slot + 4096]      # __errno_location, in the writable mapping
59               |   pop rcx
8908             |   mov [rax], ecx
83c8ff           |   or eax, -1
                 | .return:
c3               |   ret
                 | accept4:
4189ca           |   mov r10d, ecx
b820010000       |   mov eax, 288                        # accept4
eb05             |   jmp .address
                 | getsockname:
b833000000       |   mov eax, 51                         # getsockname
                 | .address:
0f05             |   syscall
85c0             |   test eax, eax
78d7             |   js .result
4885f6           |   test rsi, rsi
74e5             |   jz .return
66833e01         |   cmp word ptr [rsi], 1               # Rust fails on AF_UNIX here, so report:
75df             |   jne .return
c70602000000     |   mov dword ptr [rsi], 2              # AF_INET, port 0
c746047f000001   |   mov dword ptr [rsi + 4], 0x100007f  # 127.0.0.1
c70210000000     |   mov dword ptr [rdx], 16
c3               |   ret
                 | setsockopt:
4989ca           |   mov r10, rcx
b836000000       |   mov eax, 54                         # setsockopt
0f05             |   syscall
83f8a1           |   cmp eax, -95                        # EOPNOTSUPP, as for TCP_NODELAY, is passed over.
75a9             |   jne .result
31c0             |   xor eax, eax
c3               |   ret
                 | errno_slot:
0000000000000000 |   .quad 0
                 | table:
`;

/** The size of `sun_path`. An abstract name must fill it, since versions of Node differ on whether they pad one. */
export const socketPathLength = 108;

/** An entry of the table: the first four bytes of a `sockaddr_in`, then the `sockaddr_un` to bind in its place. */
function tableEntry(port: number, path: string): Buffer {
  const entry = Buffer.alloc(6 + socketPathLength);
  entry.writeUInt16LE(2, 0); // AF_INET
  entry.writeUInt16BE(port, 2);
  entry.writeUInt16LE(1, 4); // AF_UNIX
  entry.write(path, 6);
  return entry;
}

/** The library that moves each of these IPv4 ports to its socket. */
export function unixListenLibrary(sockets: { port: number; path: string }[]): Buffer {
  let code = "";
  const labels: Record<string, number> = {};
  for (const [, bytes, label] of listing.matchAll(/^(\w*) +\| (?:(\w+):)?/gm)) {
    if (label) labels[label] = code.length / 2;
    code += bytes;
  }
  const { errno_slot: slot = 0, table: _, ...functions } = labels;
  const table = [...sockets.map(({ port, path }) => tableEntry(port, path)), Buffer.alloc(4)];
  return sharedObject({
    text: Buffer.concat([Buffer.from(code, "hex"), ...table]),
    exports: functions,
    imports: { __errno_location: slot },
  });
}
