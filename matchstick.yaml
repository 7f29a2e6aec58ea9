testsFolder: subgraph/tests
