/** Mirrors `index_o` of rtl/one_hot_mux.v. The model looks the value up by it. */
export function oneHotIndex(choice: number): number {
  return choice === 0 ? 0 : 31 - Math.clz32(choice);
}

export function withBit(bits: number, place: number, set: boolean): number {
  return set ? bits | (1 << place) : bits & ~(1 << place);
}
