mapping: subgraph/furnace/index.ts
sources:
  furnace:
    once: startFurnace
templates:
  FurnaceTemplate:
    abi: Furnace
    events: [OwnershipTransferred, FormulaAdded, FormulaRemoved, Transfer, Enchanted, Disenchanted]
