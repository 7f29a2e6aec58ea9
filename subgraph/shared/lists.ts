/** For lists of BigInts, which `includes` would compare by reference. */
export function has<T>(list: T[], item: T): boolean {
  for (let i = 0; i < list.length; i++) if (list[i] == item) return true;
  return false;
}

/** A copy of the list that has the item once, or not at all. */
export function toggled<T>(list: T[], item: T, present: boolean): T[] {
  if (present) return has<T>(list, item) ? list : list.concat([item]);
  const rest: T[] = [];
  for (let i = 0; i < list.length; i++) if (list[i] != item) rest.push(list[i]);
  return rest;
}
