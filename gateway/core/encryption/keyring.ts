import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  hkdfSync,
  type KeyObject,
  randomBytes,
} from "node:crypto";
import { SettingsError } from "../settings.ts";

interface Key {
  cipher: KeyObject;
  digest: KeyObject;
}

const keyBytes = 32;
const nonceBytes = 12;
const tagBytes = 16;

let nonces = Buffer.alloc(0);

/** Drawn in bulk: one call for each costs as much as the encryption. */
function newNonce(): Buffer {
  if (nonces.length === 0) nonces = randomBytes(256 * nonceBytes);
  const nonce = nonces.subarray(0, nonceBytes);
  nonces = nonces.subarray(nonceBytes);
  return nonce;
}

export function keyProblem(problem: string): SettingsError {
  return new SettingsError(`CADASTRE_ENCRYPTION_KEYS: ${problem}`);
}

function parseKey(entry: string): [id: string, key: Key] {
  const [, id, encoded = ""] = /^([\w-]{1,32}):([\w+/-]+=*)$/.exec(entry.trim()) ?? [];
  const material = Buffer.from(encoded, "base64");
  if (!id || material.length !== keyBytes) {
    throw keyProblem(
      `must list ID:KEY pairs, newest first, each key ${keyBytes} bytes in base64. \`cadastre kyc new-key\` makes one.`,
    );
  }
  const derive = (use: string): KeyObject =>
    createSecretKey(Buffer.from(hkdfSync("sha256", material, "", `cadastre ${use}`, keyBytes)));
  return [id, { cipher: derive("cipher"), digest: derive("digest") }];
}

/** A new entry for CADASTRE_ENCRYPTION_KEYS. */
export function newEncryptionKey(id = `k${randomBytes(4).toString("hex")}`): string {
  return `${id}:${randomBytes(keyBytes).toString("base64")}`;
}

/** The keys of CADASTRE_ENCRYPTION_KEYS. The first seals, and any of them opens. */
export class Keyring {
  readonly ids: string[];
  readonly currentId: string;
  readonly #keys: Map<string, Key>;

  constructor(setting: string) {
    const entries = setting.split(",").map(parseKey);
    this.#keys = new Map(entries);
    if (this.#keys.size < entries.length) throw keyProblem("two keys have the same id.");
    this.ids = [...this.#keys.keys()];
    this.currentId = this.ids[0] as string;
  }

  /**
   * Encrypts with AES-256-GCM, as `ID:BASE64`.
   *
   * @param place names the row, so that a value copied into another row does not open
   */
  seal(text: string, place: string): string {
    const nonce = newNonce();
    const cipher = createCipheriv("aes-256-gcm", this.#key(this.currentId).cipher, nonce);
    cipher.setAAD(Buffer.from(place));
    const sealed = Buffer.concat([nonce, cipher.update(text, "utf8"), cipher.final(), cipher.getAuthTag()]);
    return `${this.currentId}:${sealed.toString("base64")}`;
  }

  open(sealed: string, place: string): string {
    const [id = "", encoded = ""] = sealed.split(":");
    const data = Buffer.from(encoded, "base64");
    const decipher = createDecipheriv("aes-256-gcm", this.#key(id).cipher, data.subarray(0, nonceBytes), {
      authTagLength: tagBytes,
    });
    decipher.setAAD(Buffer.from(place)).setAuthTag(data.subarray(-tagBytes));
    return Buffer.concat([
      decipher.update(data.subarray(nonceBytes, -tagBytes)),
      decipher.final(),
    ]).toString();
  }

  /** A keyed hash: unlike a plain one, it cannot be tested against guesses without the key. */
  digest(text: string, keyId = this.currentId): Buffer {
    return createHmac("sha256", this.#key(keyId).digest).update(text).digest();
  }

  /** The digest under every key, to find rows that a rotation has not reached. */
  digests(text: string): Buffer[] {
    return this.ids.map((id) => this.digest(text, id));
  }

  #key(id: string): Key {
    const key = this.#keys.get(id);
    if (!key) throw keyProblem(`lacks the key ${id}, under which data is stored.`);
    return key;
  }
}
