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

  join(a: number, b: number): void {
    a = this.find(a);
    b = this.find(b);
    this.parent[Math.max(a, b)] = Math.min(a, b);
  }
}
