export { handleOwnershipTransferred } from "../shared/contracts";
export { handleUnreadLog } from "../shared/unread-logs";
export { handleFormulaAdded, handleFormulaRemoved, startFurnace } from "./formulas";
export { handleDisenchanted, handleEnchanted, handleTransfer } from "./items";
