import { type AbiParameter, toFunctionSignature } from "viem";
import { expect, test } from "vitest";
import { artifact } from "../../stack/chain/index.ts";

const { abi } = artifact("Billboard");

function types(parameters: readonly (AbiParameter & { indexed?: boolean })[]) {
  return parameters.map(({ type, indexed }) => (indexed ? `${type}*` : type)).join(",");
}

test("has every published event, with the same fields indexed (*)", () => {
  const events = abi.flatMap((item) => (item.type === "event" ? `${item.name}(${types(item.inputs)})` : []));
  expect(events).toEqual(
    expect.arrayContaining([
      "BillboardDeployed(address)",
      "BillboardFeePaid(address,address,uint256)",
      "FixedFeePaid(address,address,uint256)",
      "FixedFeeSet(address,address,uint256)",
      "OfferCancelled(uint256*)",
      "OfferCreated(uint256*,address,address,uint256,address,uint256,uint256,uint256)",
      "OfferFilled(uint256*,address)",
      "OfferPartiallyFilled(uint256*,uint256,uint256,address)",
      "OfferPruned(uint256*)",
      "PartialOfferCreated(uint256*,uint256*,address,address,uint256,address,uint256,uint256)",
      "UpdatedOffer(uint256*,address,address,uint256,address,uint256,uint256)",
      "VolumeBasedFeeSet(address,uint16)",
      "VolumeFeePaid(address,address,uint256)",
    ]),
  );
});

test("has every published function, with the same results", () => {
  const functions = abi.flatMap((item) =>
    item.type === "function" ? `${toFunctionSignature(item)} ${types(item.outputs)}`.trim() : [],
  );
  expect(functions).toEqual(
    expect.arrayContaining([
      "pause()",
      "unpause()",
      "createOffer(address,uint256,address,uint256,uint256) uint256",
      "takeOffer(uint256,uint256)",
      "cancelOffer(uint256)",
      "updateOffer(uint256,uint256,uint256)",
      "pruneOffer(uint256)",
      "setFixedFee(address,address,uint256)",
      "setVolumeBasedFee(address,uint16)",
      "TREX() address",
      "fixedFee() tuple",
      "volumeFee() uint16",
      "fixedFeeRecipient() address",
      "volumeFeeRecipient() address",
      "billboardFee() tuple",
      "getOfferExpiry(uint256) uint256",
      "getOfferDetails(uint256) tuple",
      "getInitialOffer(uint256) tuple",
    ]),
  );
});
