import type { ReactNode } from "react";
import { Link } from "wouter";
import { tame, wordsOf } from "../../format/text.ts";
import type { ItemRefFragment, ItemStatus } from "../../generated/operations.ts";
import { Badge, type Tone } from "../../ui/layout.tsx";

export const itemTones: Record<ItemStatus, Tone> = { HELD: "good", NESTED: "info", DISENCHANTED: "plain" };

export function itemName({ formula, itemId }: ItemRefFragment): string {
  return `${formula ? tame(formula.name) : "Item"} #${itemId}`;
}

export function ItemLink({ item }: { item: ItemRefFragment }): ReactNode {
  return (
    <Link href={`/formulas/${item.furnace.address}/items/${item.itemId}`}>
      <bdi>{itemName(item)}</bdi>
    </Link>
  );
}

export function ItemBadge({ status }: { status: ItemStatus }): ReactNode {
  return <Badge tone={itemTones[status]}>{wordsOf(status)}</Badge>;
}
