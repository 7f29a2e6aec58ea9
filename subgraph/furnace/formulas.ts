import { dataSource, ethereum } from "@graphprotocol/graph-ts";
import { Formula, FormulaMaterial, Furnace } from "../../generated/schema";
import { FormulaAdded, FormulaRemoved } from "../../generated/templates/FurnaceTemplate/Furnace";
import { startErc721 } from "../collections/collections";
import { follow } from "../shared/contracts";
import { isZero, numberedId, uint32Bytes } from "../shared/ids";
import { readName, readSymbol } from "../shared/texts";
import { ensureToken } from "../token/tokens";

/** At up to five calls for each new token, this stays within a handler's gas. */
const DESCRIBED_TOKENS = 200;

function describe(furnace: Furnace): void {
  furnace.name = readName(furnace.id);
  furnace.symbol = readSymbol(furnace.id);
  furnace.save();
}

export function startFurnace(block: ethereum.Block): void {
  const address = dataSource.address();
  if (isZero(address)) return;
  follow("FurnaceTemplate", address, block);
  describe(new Furnace(address));
  startErc721(block);
}

function newMaterial(formula: Formula, position: i32, kind: string): FormulaMaterial {
  const material = new FormulaMaterial(formula.id.concat(uint32Bytes(position)));
  material.formula = formula.id;
  material.position = position;
  material.kind = kind;
  return material;
}

export function handleFormulaAdded(event: FormulaAdded): void {
  const log = event.params;
  const id = numberedId(event.address, log.index);
  if (Formula.load(id) != null) return;
  // A furnace that was configured from before its deployment had no name then.
  const furnace = Furnace.load(event.address);
  if (furnace != null && furnace.name === null) describe(furnace);

  const formula = new Formula(id);
  formula.furnace = event.address;
  formula.index = log.index;
  formula.name = log.name;
  formula.itemClass = log.itemClass;
  formula.itemGrade = log.itemGrade;
  formula.canDisenchant = log.canDisenchant;
  formula.disabled = false;
  formula.total = 0;
  formula.createdAt = event.block.timestamp.toI64();
  formula.createdAtBlock = event.block.number.toI32();
  formula.save();

  const nfts = log.nfts;
  const classes = log.classes;
  const grades = log.grades;
  for (let i = 0; i < nfts.length; i++) {
    const material = newMaterial(formula, i, "NFT");
    material.contract = nfts[i];
    if (i < classes.length) material.itemClass = classes[i];
    if (i < grades.length) material.itemGrade = grades[i];
    material.save();
  }

  const tokens = log.fts;
  const mins = log.mins;
  const maxs = log.maxs;
  for (let i = 0; i < tokens.length; i++) {
    const material = newMaterial(formula, nfts.length + i, "ERC20");
    material.contract = tokens[i];
    if (i < mins.length) material.minAmount = mins[i];
    if (i < maxs.length) material.maxAmount = maxs[i];
    material.save();
    if (i < DESCRIBED_TOKENS) ensureToken(tokens[i], event.block);
  }
}

export function handleFormulaRemoved(event: FormulaRemoved): void {
  const formula = Formula.load(numberedId(event.address, event.params.index));
  if (formula == null) return;
  formula.disabled = true;
  formula.save();
}
