/** Union-find on 0 … size − 1. A set is known by its least member. */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size);
    for (let i = 0; i < size; i++) this.parent[i] = i;
  }

  find(member: number): number {
    const { parent } = this;
    while (parent[member] !== member) member = parent[member] = parent[parent[member]];
    return member;
  }

  /** Returns the joined set. */
  join(a: number, b: number): number {
    a = this.find(a);
    b = this.find(b);
    if (a === b) return a;
    return (this.parent[Math.max(a, b)] = Math.min(a, b));
  }
}
