// A library for LD_PRELOAD on x86-64 Linux. Where a Rust server would listen on a TCP port, it listens on a Unix
// socket, which neither another machine nor a web page can reach. It can connect to such a socket too.
// It is put together at each start, so that no binary is committed and no compiler is needed.
import { sharedObject } from "./elf.ts";

/**
 * Replacements for five functions of libc: machine code on the left, and its source on the right.
 * A test assembles the source with GNU as and compares the two. `as -al` prints the bytes after a change.
 */
export const listing = `
                 | connect:
41ba2a000000     |   mov r10d, 42                        # connect
eb06             |   jmp .lookup
                 | bind:
41ba31000000     |   mov r10d, 49                        # bind
                 | .lookup:
4c8d05cf000000   |   lea r8, [rip + table]
                 | .search:
498b00           |   mov rax, [r8]
4885c0           |   test rax, rax                       # The table ends with a zero.
7460             |   jz .unchanged
4983c076         |   add r8, 118
483b06           |   cmp rax, [rsi]                      # The family, the port and the address
75ef             |   jne .search
57               |   push rdi
56               |   push rsi
52               |   push rdx
bf01000000       |   mov edi, 1                          # AF_UNIX
be01080800       |   mov esi, 0x80801                    # SOCK_STREAM, SOCK_NONBLOCK, SOCK_CLOEXEC
31d2             |   xor edx, edx
b829000000       |   mov eax, 41                         # socket
0f05             |   syscall
89c7             |   mov edi, eax
498d7092         |   lea rsi, [r8 - 110]                 # The entry's sockaddr_un
ba6e000000       |   mov edx, 110
4489d0           |   mov eax, r10d
0f05             |   syscall
85c0             |   test eax, eax
7810             |   js .close
8b742410         |   mov esi, [rsp + 16]
ba00000800       |   mov edx, 0x80000                    # O_CLOEXEC
b824010000       |   mov eax, 292                        # dup3, over the caller's TCP socket
0f05             |   syscall
                 | .close:
4189c1           |   mov r9d, eax
b803000000       |   mov eax, 3                          # close
0f05             |   syscall
5a               |   pop rdx
5e               |   pop rsi
5f               |   pop rdi
31c0             |   xor eax, eax
4585c9           |   test r9d, r9d
7921             |   jns .return
4489c8           |   mov eax, r9d
4183fa31         |   cmp r10d, 49                        # A failed connect is tried over TCP, but never a bind.
7405             |   je .result
                 | .unchanged:
4489d0           |   mov eax, r10d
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

/** An IPv4 address that the program binds or connects to, and the Unix socket that it is to get. */
export interface Redirect {
  host: string;
  port: number;
  path: string;
}

/** The first eight bytes of a `sockaddr_in`, then the `sockaddr_un` to use in its place. */
function tableEntry({ host, port, path }: Redirect): Buffer {
  const entry = Buffer.alloc(10 + socketPathLength);
  entry.writeUInt16LE(2, 0); // AF_INET
  entry.writeUInt16BE(port, 2);
  entry.set(host.split(".").map(Number), 4);
  entry.writeUInt16LE(1, 8); // AF_UNIX
  entry.write(path, 10);
  return entry;
}

export function unixSocketLibrary(redirects: Redirect[]): Buffer {
  let code = "";
  const labels: Record<string, number> = {};
  for (const [, bytes, label] of listing.matchAll(/^(\w*) +\| (?:(\w+):)?/gm)) {
    if (label) labels[label] = code.length / 2;
    code += bytes;
  }
  const { errno_slot: slot = 0, table: _, ...functions } = labels;
  const table = [...redirects.map(tableEntry), Buffer.alloc(8)];
  return sharedObject({
    text: Buffer.concat([Buffer.from(code, "hex"), ...table]),
    exports: functions,
    imports: { __errno_location: slot },
  });
}
