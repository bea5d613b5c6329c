// The tree of a list of merges, laid out as a dendrogram.

import { components, Forest } from "./partitions.js";

export class Hierarchy {
  /**
   * A node covers `size` leaves of `order` from `start`, and stands at `x`. Going down, the larger child keeps
   * its parent's colour number and the other takes the next, so that a split recolours only the smaller part.
   */
  constructor(n, members, merges) {
    Object.assign(this, { n, members, merges });
    this.leaves = [];
    for (const member of members) this.leaves[member] = { member, id: member, size: 1, height: 0 };
    const top = this.leaves.slice();
    const forest = new Forest(n);
    this.nodes = merges.map(({ a, b, length }, row) => {
      const children = [top[forest.root(a)], top[forest.root(b)]].sort((one, other) => one.id - other.id);
      forest.join(a, b);
      const node = {
        member: b,
        id: n + row,
        size: children[0].size + children[1].size,
        height: length,
        children,
      };
      top[forest.root(b)] = node;
      return node;
    });
    Object.assign(this.nodes.at(-1), { start: 0, color: 0 });
    for (let row = merges.length - 1; row >= 0; row--) {
      const { children, start, color } = this.nodes[row];
      const [first, second] = children;
      [first.start, second.start] = [start, start + first.size];
      const fresh = merges.length - row;
      [first.color, second.color] = first.size >= second.size ? [color, fresh] : [fresh, color];
    }
    this.order = [];
    for (const member of members) {
      this.order[this.leaves[member].start] = member;
      this.leaves[member].x = this.leaves[member].start + 0.5;
    }
    for (const node of this.nodes) node.x = (node.children[0].x + node.children[1].x) / 2;
    // Where even the first merge is high, as in many dimensions, the scale starts a little below it.
    const heights = merges.map(({ length }) => length);
    const [low, high] = [Math.min(...heights), Math.max(...heights)];
    this.range = [low > high / 2 && low < 0.99 * high ? low - (high - low) / 5 : 0, high || 1];
  }

  /** The partition into k clusters, by undoing the last merges, and each cluster's colour number. */
  cut(k) {
    const made = this.members.length - k;
    const partition = components(this.n, this.members, this.merges.slice(0, made));
    const colors = [0];
    for (const { children } of this.nodes.slice(made)) {
      for (const child of children) {
        if (child.id < this.n + made) colors[partition.cluster[child.member]] = child.color;
      }
    }
    return { partition, colors };
  }

  under(node) {
    return this.order.slice(node.start, node.start + node.size);
  }
}
