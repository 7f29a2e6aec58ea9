import { describe, expect, it } from "vitest";
import type { Json } from "../support/index.ts";
import {
  addresses,
  alice,
  ask,
  bob,
  carol,
  dave,
  emit,
  index,
  indexEarly,
  indexLate,
  iso,
  owner,
  scenario,
  withoutValidKyc,
  world,
} from "./world.ts";

const s = scenario(async (chain) => {
  const library = await index("issuer-registry", await chain.deploy("TopicIssuerRegistry", owner));
  const named = await index("issuer-registry", await chain.deploy("NamedIssuerRegistry", owner));
  const trex = await index("issuer-registry", await chain.deploy("TrustedIssuersRegistry", owner));
  const bare = await index("issuer-registry", await chain.deploy("LogEmitter", owner));
  indexEarly("issuer-registry", world.market.issuersRegistry);
  const late = await chain.deploy("NamedIssuerRegistry", owner);
  await late.as(owner).registerIssuer(alice, "Old Hand", "ipfs://old");
  await indexLate("issuer-registry", late);
  await chain.block(async () => {
    for (const issuer of [alice, bob, carol]) await library.as(owner).addTrustedIssuer(issuer, [1n, 2n]);
    await library.as(owner).updateIssuerClaimTopics(bob, [3n, 101n, 2n ** 200n]);
    await library.as(owner).removeTrustedIssuer(carol);

    const registrar = named.as(owner);
    await registrar.registerIssuer(alice, "Prüfstelle Süd", "ipfs://a");
    await registrar.registerIssuer(dave, "First name", "ipfs://d");
    await registrar.removeIssuer(dave);
    await registrar.registerIssuer(dave, "Second name", "ipfs://d2");
    await registrar.registerIssuer(carol, "Gone", "");
    await registrar.updateIssuerStatus(dave, false);
    await registrar.updateIssuerMetadata(alice, "ipfs://a2");

    await trex.as(owner).init();
    await trex.as(owner).addTrustedIssuer(alice, [1n]);
    await trex.as(owner).updateIssuerClaimTopics(alice, [4n, 5n]);
    await emit(bare, "TrustedIssuerAdded(address indexed)", bob);
    await late.as(owner).updateIssuerStatus(alice, false);
  });
  await named.as(owner).removeIssuer(carol);
  return { library, named, trex, bare, late };
});

const listedIn = ({ address }: Json) =>
  ask(`trustedIssuers(where: { registry: "${address}" }) { nodes {
    form issuer { address } active name metadataUri registeredAt registeredBy { address } topics { topic name } } }`);

describe("trusted issuers", () => {
  it("lists topics as T-REX's registry and Gemforce's library do, each issuer once", async () => {
    const cases = [
      [s.library, "GEMFORCE_LIBRARY", [alice, bob]],
      [s.trex, "TREX", [alice]],
      [world.market.issuersRegistry, "TREX", [world.market.issuer.address]],
    ] as const;
    for (const [registry, form, issuers] of cases) {
      const found = await listedIn(registry);
      expect(addresses(found, "issuer")).toEqual([...issuers].sort());
      for (const node of found.nodes) {
        expect(node).toMatchObject({
          form,
          name: null,
          active: await registry.read.isTrustedIssuer(node.issuer.address),
        });
        expect(node.topics.map(({ topic }: Json) => BigInt(topic))).toEqual(
          await registry.read.getTrustedIssuerClaimTopics(node.issuer.address),
        );
      }
    }
  });

  it("has the entries of Gemforce's registry, whose logs hash the name, even when indexed late", async () => {
    for (const [registry, issuers] of [
      [s.named, [alice, dave]],
      [s.late, [alice]],
    ] as const) {
      const found = await listedIn(registry);
      expect(addresses(found, "issuer")).toEqual([...issuers].sort());
      for (const { issuer, ...node } of found.nodes) {
        const entry = await registry.read.getIssuerEntry(issuer.address);
        expect(node).toEqual({
          form: "GEMFORCE_REGISTRY",
          active: entry.active,
          name: entry.name,
          metadataUri: entry.metadataURI,
          registeredAt: iso(entry.registeredAt),
          registeredBy: { address: entry.registrator },
          topics: null,
        });
      }
    }
  });

  it("leaves topics unknown where the log has none", async () => {
    expect((await listedIn(s.bare)).nodes).toMatchObject([
      { issuer: { address: bob }, active: true, topics: null },
    ]);
  });

  it("names common topics, and filters by topic, status and KYC across forms", async () => {
    const accrediting = await ask('trustedIssuers(where: { topic: "101" }) { nodes { topics { name } } }');
    expect(accrediting.nodes).toEqual([
      { topics: [{ name: "Accredited investor" }, { name: "VIP" }, { name: null }] },
    ]);
    const suspended = await ask(
      `trustedIssuers(where: { active: false, issuer: ${withoutValidKyc} }) { nodes { name } }`,
    );
    expect(suspended.nodes).toEqual([{ name: "Second name" }]);
  });

  it("gives a token the issuers of its registry", async () => {
    const { token, issuersRegistry } = world.market;
    const found = await ask(
      `token(address: "${token.address}") { trustedIssuers { nodes { identity { address } } } }`,
    );
    expect(addresses(found.trustedIssuers, "identity")).toEqual(
      await issuersRegistry.read.getTrustedIssuers(),
    );
  });
});
