import type { DocumentType, Visibility } from "../../gateway/features/platform/documents/index.ts";
import { simplePdf } from "./pdf.ts";

interface DocumentText {
  symbol: string;
  type: DocumentType;
  visibility: Visibility;
  title: string;
  /** The text of each version, oldest first. */
  versions: string[];
  /** A claim on the token's identity holds the last version's hash. */
  anchored?: boolean;
}

export const documentTexts: DocumentText[] = [
  {
    symbol: "AQPF",
    type: "PROSPECTUS",
    visibility: "PUBLIC",
    title: "Prospectus",
    versions: ["The fund lets offices.", "The fund lets offices and, since this supplement, warehouses."],
    anchored: true,
  },
  {
    symbol: "AQPF",
    type: "NAV_REPORT",
    visibility: "HOLDERS",
    title: "Net asset value report",
    versions: ["Only holders of the fund can read this."],
  },
  {
    symbol: "AQPF",
    type: "LEGAL_OPINION",
    visibility: "RESTRICTED",
    title: "Legal opinion",
    versions: ["Only administrators can read this."],
  },
  {
    symbol: "NLSB",
    type: "TERM_SHEET",
    visibility: "PUBLIC",
    title: "Term sheet",
    versions: ["At most 250,000 bonds are issued, and none to residents of the United States."],
    anchored: true,
  },
  {
    symbol: "TSRS",
    type: "SHAREHOLDER_AGREEMENT",
    visibility: "PUBLIC",
    title: "Shareholder agreement",
    versions: ["No shareholder may hold more than 40,000 shares."],
  },
];

export function render({ symbol, title }: DocumentText, text = ""): Buffer {
  return simplePdf(`${symbol}: ${title}`, [text, "This document is made up, like all of the demo."]);
}
