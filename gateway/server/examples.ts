/** GraphiQL's opening tabs. They name no address, so they work on any deployment. */
export const examples: string[] = [
  `query Register {
  status { network indexedBlock healthy }
  tokens {
    nodes {
      name
      symbol
      totalSupply
      holders(first: 5) {
        totalCount
        nodes { account { address } balance }
      }
    }
  }
}
`,
];
