// Drives the published bytecode of Seaport 1.6.
import { createRequire } from "node:module";
import {
  type Address,
  concat,
  encodeDeployData,
  encodeFunctionData,
  type Hex,
  keccak256,
  maxUint256,
  padHex,
  zeroAddress,
  zeroHash,
} from "viem";
import { type Chain, signerOf, wallet } from "../../stack/chain/index.ts";
import type { Json } from "../support/clients.ts";

const require = createRequire(import.meta.url);
const published = (path: string) =>
  require(`../../node_modules/@opensea/seaport-js/src/artifacts/${path}.json`);
const artifacts = {
  seaport: published("seaport/contracts/Seaport.sol/Seaport"),
  controller: published("seaport/contracts/conduit/ConduitController.sol/LocalConduitController"),
  nft: published("src/contracts/test/TestERC721.sol/TestERC721"),
};

export const OrderType = { full: 0, partial: 1, restricted: 3 };

export const erc20 = (token: Address, amount: bigint, recipient?: Address, endAmount = amount) => ({
  itemType: 1,
  token,
  identifierOrCriteria: 0n,
  startAmount: amount,
  endAmount,
  recipient,
});
export const erc721 = (token: Address, id: bigint, recipient?: Address) => ({
  ...erc20(token, 1n, recipient),
  itemType: 2,
  identifierOrCriteria: id,
});

export type Item = ReturnType<typeof erc20>;

export interface Order {
  parameters: { offerer: Address; offer: Item[]; consideration: Item[]; salt: bigint };
  hash: Hex;
  signature: Hex;
}

async function deploy(chain: Chain, name: keyof typeof artifacts, ...args: unknown[]) {
  const { abi, bytecode } = artifacts[name];
  const data = encodeDeployData({ abi, bytecode, args });
  const { receipt } = await chain.send(wallet("opensea"), { data, label: `new ${name}` } as Json);
  const address = receipt.contractAddress as Address;
  const encode = (functionName: string, ...args: unknown[]) => ({
    to: address,
    data: encodeFunctionData({ abi, functionName, args }),
    label: `${name}.${functionName}`,
  });
  return {
    address,
    abi,
    encode,
    read: (functionName: string, ...args: unknown[]): Promise<Json> =>
      chain.client.readContract({ address, abi, functionName, args }),
    send: (from: Address, functionName: string, ...args: unknown[]) =>
      chain.send(from, encode(functionName, ...args)),
  };
}

export const deployNft = (chain: Chain) => deploy(chain, "nft");

export async function deploySeaport(chain: Chain) {
  const controller = await deploy(chain, "controller");
  const contract = await deploy(chain, "seaport", controller.address);
  const [, domainSeparator] = await contract.read("information");
  let salt = 0n;

  /** A consideration item goes to the maker unless it says otherwise. */
  async function order(
    offerer: Address,
    offer: Item[],
    consideration: Item[],
    options: Json = {},
  ): Promise<Order> {
    const parameters = {
      offerer,
      zone: zeroAddress,
      offer,
      consideration: consideration.map((item) => ({ ...item, recipient: item.recipient ?? offerer })),
      orderType: OrderType.partial,
      startTime: 0n,
      endTime: maxUint256,
      zoneHash: zeroHash,
      salt: salt++,
      conduitKey: zeroHash,
      totalOriginalConsiderationItems: BigInt(consideration.length),
      counter: await contract.read("getCounter", offerer),
      ...options,
    };
    const hash: Hex = await contract.read("getOrderHash", parameters);
    const digest = keccak256(concat(["0x1901", domainSeparator, hash]));
    return { parameters, hash, signature: await signerOf(offerer).sign({ hash: digest }) };
  }

  const advanced = (order: Order, numerator = 1n, denominator = 1n) => ({
    ...order,
    numerator,
    denominator,
    extraData: "0x",
  });
  const encodeFill = (order: Order, numerator = 1n, denominator = 1n, recipient: Address = zeroAddress) =>
    contract.encode("fulfillAdvancedOrder", advanced(order, numerator, denominator), [], zeroHash, recipient);

  /** Meets each consideration item from the offers of that token by the other orders. */
  function match(caller: Address, orders: Order[]) {
    const fulfillments = orders
      .flatMap(({ parameters }, orderIndex) =>
        parameters.consideration.map(({ token }, itemIndex) => ({ token, orderIndex, itemIndex })),
      )
      .flatMap(({ token, ...wanted }) =>
        orders.flatMap(({ parameters }, orderIndex) =>
          parameters.offer[0]?.token === token
            ? [{ offerComponents: [{ orderIndex, itemIndex: 0 }], considerationComponents: [wanted] }]
            : [],
        ),
      );
    return contract.send(caller, "matchOrders", orders, fulfillments);
  }

  return {
    ...contract,
    order,
    advanced,
    encodeFill,
    match,
    validate: (...orders: Order[]) =>
      contract.send((orders[0] as Order).parameters.offerer, "validate", orders),
    /** Makes an order and validates it. */
    async list(...args: Parameters<typeof order>) {
      const made = await order(...args);
      await contract.send(args[0], "validate", [made]);
      return made;
    },
    fill: (taker: Address, ...args: Parameters<typeof encodeFill>) => chain.send(taker, encodeFill(...args)),
    cancel: ({ parameters }: Order) => contract.send(parameters.offerer, "cancel", [parameters]),
    async createConduit(owner: Address) {
      const key = padHex(owner, { dir: "right" });
      await controller.send(owner, "createConduit", key, owner);
      const address: Address = (await controller.read("getConduit", key))[0];
      const open = (isOpen: boolean) =>
        controller.send(owner, "updateChannel", address, contract.address, isOpen);
      await open(true);
      return { key, address, open };
    },
  };
}
