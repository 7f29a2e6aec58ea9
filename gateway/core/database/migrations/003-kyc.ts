import { type Kysely, sql } from "kysely";

const standing = sql`
  status text not null check (status in ('PENDING', 'APPROVED', 'REJECTED', 'EXPIRED')),
  country text,
  tier smallint,
  accredited boolean,
  verified_at timestamptz,
  expires_at timestamptz`;

// Every unique key includes the organization, so that no conflict can reveal another's row. Only primary keys
// begin with it: during a first import the statistics say that it is rare, and any such index would look ideal.
export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create schema kyc;

    create table kyc.investor (
      organization_id uuid not null references cadastre.organization,
      id uuid not null,
      version int not null,
      external_id text,
      ${standing},
      sealed_personal text,
      email_digest bytea,
      updated_at timestamptz not null,
      primary key (organization_id, id)
    );
    create unique index investor_by_external_id on kyc.investor (external_id, organization_id)
      where external_id is not null;
    create index investor_by_email on kyc.investor (email_digest) where email_digest is not null;

    -- Repeats its investor's standing, so that joining holders to KYC is one join and not two.
    create table kyc.wallet (
      organization_id uuid not null,
      address bytea not null check (length(address) = 20),
      investor_id uuid not null,
      linked_at timestamptz not null,
      ${standing},
      primary key (organization_id, address),
      foreign key (organization_id, investor_id) references kyc.investor
    );
    create index wallet_by_investor on kyc.wallet (investor_id, organization_id);
    create index wallet_by_standing on kyc.wallet (status, organization_id, country)
      include (address, expires_at, accredited);
    create index wallet_by_expiry on kyc.wallet (expires_at) where status = 'APPROVED' and expires_at is not null;

    create table kyc.past_wallet (
      organization_id uuid not null,
      address bytea not null,
      investor_id uuid not null,
      linked_at timestamptz not null,
      unlinked_at timestamptz not null
    );
    create index past_wallet_by_address on kyc.past_wallet (address);
    create index past_wallet_by_investor on kyc.past_wallet (investor_id);

    create table kyc.revision (
      organization_id uuid not null,
      investor_id uuid not null,
      version int not null,
      ${standing},
      valid_from timestamptz not null,
      valid_until timestamptz,
      primary key (organization_id, investor_id, version)
    );

    -- Numbered under the organization's write lock: without gaps, and in the order of commits.
    create table kyc.change (
      organization_id uuid not null,
      position bigint not null,
      investor_id uuid not null,
      version int not null,
      kind text not null check (kind in ('CREATED', 'UPDATED', 'ERASED')),
      wallets_before bytea[] not null,
      wallets_after bytea[] not null,
      at timestamptz not null,
      primary key (organization_id, position)
    )`.execute(db);
}
