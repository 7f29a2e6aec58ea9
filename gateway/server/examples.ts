const needsKey = '# Put your key in the Headers tab below: { "authorization": "Bearer KEY" }';

/** GraphiQL's opening tabs. They name no address, so they work on any deployment. */
export const examples: string[] = [
  `query Register {
  status { network indexedBlock healthy }
  tokens(where: { isSecurity: true }) {
    nodes {
      name
      symbol
      totalSupply
      holders(first: 5) {
        totalCount
        nodes { account { address } balance share verified }
      }
    }
  }
}
`,
  `${needsKey}
query HoldersWithoutValidKyc {
  tokens(where: { isSecurity: true }) {
    nodes {
      symbol
      holders(where: { kycNot: { status: APPROVED } }) {
        totalCount
        nodes { balance verified account { address kyc { name status expiresAt } } }
      }
    }
  }
}
`,
  `query OpenOffers {
  offers(first: 10, where: { status: OPEN }) {
    totalCount
    nodes { token { symbol } side price quantity expiresAt maker { address } }
  }
}
`,
  `subscription LiveOffers {
  offerFeed {
    kind
    retracted
    blockNumber
    offer { token { symbol } side price quantity status }
  }
}
`,
];
