/**
 * The slot in which a buffer's age is 0, after a visit in `slot`. One that was found full admits nothing in that slot,
 * so it is known to be empty for one slot longer.
 */
export function lastEmptyAfter(slot: number, wasFull: boolean): number {
  return slot + +wasFull;
}
