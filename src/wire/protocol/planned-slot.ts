/** Where a device stands in the words that it was sent. The slots that it coasted are extra. */
export function plannedSlot({ slot, coasted = 0 }: { slot: number; coasted?: number }): number {
  return slot - coasted;
}
