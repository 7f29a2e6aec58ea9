export { handleOwnershipTransferred } from "../shared/contracts";
export { handleFormulaAdded, handleFormulaRemoved, startFurnace } from "./formulas";
export { handleDisenchanted, handleEnchanted, handleTransfer } from "./items";
