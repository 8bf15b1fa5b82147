/** A seeded stream of numbers in [−1, 1): a Weyl sequence through an integer hash. Ranks get different streams. */
export function randomStream(seed: number, rank = 0): () => number {
  const hash = (word: number): number => {
    word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
    return word ^ (word >>> 16);
  };
  let state = hash(hash(seed) + rank);
  return () => hash((state = (state + 0x9e3779b9) | 0)) / 2 ** 31;
}

export function fillRandom(vector: Float64Array, random: () => number): void {
  for (let i = 0; i < vector.length; i++) vector[i] = random();
}
