import type { Keyring } from "../../../core/encryption/index.ts";

export interface Personal {
  name: string | null;
  email: string | null;
}

interface SealedColumns {
  sealed_personal: string | null;
  /** In PostgreSQL's notation for bytea. */
  email_digest: string | null;
}

function placeOf(organizationId: string, investorId: string): string {
  return `kyc.investor ${organizationId} ${investorId}`;
}

/** Includes the organization, so that a dump does not show whom two of them share. */
export function emailText(organizationId: string, email: string): string {
  return `email ${organizationId} ${email.trim().normalize("NFC").toLowerCase()}`;
}

export function sealPersonal(
  keyring: Keyring,
  organizationId: string,
  investorId: string,
  { name, email }: Personal,
): SealedColumns {
  if (name === null && email === null) return { sealed_personal: null, email_digest: null };
  return {
    sealed_personal: keyring.seal(JSON.stringify([name, email]), placeOf(organizationId, investorId)),
    email_digest: email && `\\x${keyring.digest(emailText(organizationId, email)).toString("hex")}`,
  };
}

export function openPersonal(
  keyring: Keyring,
  organizationId: string,
  investorId: string,
  sealed: string | null,
): Personal {
  if (sealed === null) return { name: null, email: null };
  const [name, email] = JSON.parse(keyring.open(sealed, placeOf(organizationId, investorId)));
  return { name, email };
}
