// Sets of lists, which number their members in the order first seen. A Map with text keys would be slower and far larger.

type Numbers = Float64Array | Int32Array;

/** `array`, or a longer copy of it if it has fewer than `length` entries. */
export function withRoom<Kind extends Numbers>(array: Kind, length: number): Kind {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => Kind)(Math.ceil(1.5 * length));
  longer.set(array);
  return longer;
}

/** A set of lists of 32-bit words. */
export class ListSet {
  count = 0;
  /** List `index` lies from `starts[index]` to `starts[index + 1]`. */
  words = new Int32Array(1024);
  starts = new Int32Array(1024);
  /** Open addressing. A slot is two entries: a list's index plus 1, and its hash. */
  private slots = new Int32Array(2048);

  /** The index of the list `key[0 .. length]`, or -1. */
  find(key: Int32Array, length: number): number {
    return this.slots[this.slotOf(key, length, hashOf(key, length))] - 1;
  }

  /** The same, adding the list if it is new. */
  add(key: Int32Array, length: number): number {
    const hash = hashOf(key, length);
    const slot = this.slotOf(key, length, hash);
    return this.slots[slot] > 0 ? this.slots[slot] - 1 : this.append(key, length, hash, slot);
  }

  private slotOf(key: Int32Array, length: number, hash: number): number {
    const { slots, words, starts } = this;
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      if (slots[slot + 1] !== hash) continue;
      const start = starts[entry - 1];
      if (starts[entry] - start !== length) continue;
      let same = 0;
      while (same < length && words[start + same] === key[same]) same++;
      if (same === length) return slot;
    }
  }

  private append(key: Int32Array, length: number, hash: number, slot: number): number {
    const start = this.starts[this.count++];
    this.words = withRoom(this.words, start + length);
    for (let at = 0; at < length; at++) this.words[start + at] = key[at];
    this.starts = withRoom(this.starts, this.count + 1);
    this.starts[this.count] = start + length;
    this.slots[slot] = this.count;
    this.slots[slot + 1] = hash;
    if (4 * this.count > this.slots.length) this.spread();
    return this.count - 1;
  }

  private spread(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = old[from + 1] & mask;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}

function hashOf(key: Int32Array, length: number): number {
  let hash = length;
  for (let at = 0; at < length; at++) {
    hash = Math.imul(hash ^ key[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 16);
}

/** A set of lists of any numbers, compared bit for bit. Write a list into `key`, then `find` or `add` it. */
export class NumberLists {
  readonly key: Float64Array;
  private readonly keyWords: Int32Array;
  private readonly set = new ListSet();
  private view = new Float64Array(0);

  constructor(private readonly longest: number) {
    this.key = new Float64Array(longest);
    this.keyWords = new Int32Array(this.key.buffer);
  }

  get count(): number {
    return this.set.count;
  }

  /** All lists, one after another. Adding to them can outdate it. */
  get numbers(): Float64Array {
    const { words } = this.set;
    if (this.view.buffer !== words.buffer) this.view = new Float64Array(words.buffer, 0, words.length >> 1);
    return this.view;
  }

  /** Where a list starts in `numbers`. */
  startOf(index: number): number {
    return this.set.starts[index] >> 1;
  }

  find(): number {
    return this.set.find(this.keyWords, 2 * this.longest);
  }

  add(length: number = this.longest): number {
    return this.set.add(this.keyWords, 2 * length);
  }
}
