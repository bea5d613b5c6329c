// A partition is { cluster, groups }: each observation's cluster, or -1 if it is left out, and each cluster's
// members. Clusters are numbered from 0 in the order of their first members, as in the library.

/** Disjoint sets. */
export class Forest {
  constructor(n) {
    this.parent = new Int32Array(n);
    for (let at = 0; at < n; at++) this.parent[at] = at;
  }

  root(start) {
    const { parent } = this;
    let at = start;
    while (parent[at] !== at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** Whether the two were apart. The root of `b` stays the root. */
  join(a, b) {
    const low = this.root(a);
    const high = this.root(b);
    this.parent[low] = high;
    return low !== high;
  }

  partition(members) {
    const cluster = new Int32Array(this.parent.length).fill(-1);
    const groups = [];
    for (const member of members) {
      const root = this.root(member);
      if (cluster[root] < 0) cluster[root] = groups.push([]) - 1;
      cluster[member] = cluster[root];
      groups[cluster[root]].push(member);
    }
    return { cluster, groups };
  }
}

/** The pieces into which the edges join the members. */
export function components(n, members, edges) {
  const forest = new Forest(n);
  for (const { a, b } of edges) forest.join(a, b);
  return forest.partition(members);
}

/** Each pair of clusters that share observations, as { id, otherId, count }. */
function overlaps(one, other) {
  const counts = new Int32Array(other.groups.length);
  const found = [];
  one.groups.forEach((members, id) => {
    for (const member of members) if (other.cluster[member] >= 0) counts[other.cluster[member]]++;
    for (const member of members) {
      const otherId = other.cluster[member];
      if (otherId >= 0 && counts[otherId]) {
        found.push({ id, otherId, count: counts[otherId] });
        counts[otherId] = 0;
      }
    }
  });
  return found;
}

/** One minus the adjusted Rand index, on the observations that both partitions hold. */
export function change(one, other) {
  const pairs = (count) => (count * (count - 1)) / 2;
  const [sizes, otherSizes] = [one, other].map(({ groups }) => new Float64Array(groups.length));
  let [both, total] = [0, 0];
  for (const { id, otherId, count } of overlaps(one, other)) {
    sizes[id] += count;
    otherSizes[otherId] += count;
    both += pairs(count);
    total += count;
  }
  const [a, b] = [sizes, otherSizes].map((list) => list.reduce((sum, size) => sum + pairs(size), 0));
  const split = a + b - 2 * both;
  return split && (pairs(total) * split) / (pairs(total) * (a + b) - 2 * a * b);
}

/** A colour number for each cluster: that of the reference cluster it shares most with, or else a free one. */
export function matchColors(partition, reference, referenceColors) {
  const colors = partition.groups.map(() => -1);
  const taken = new Set();
  for (const { id, otherId } of overlaps(partition, reference).sort((a, b) => b.count - a.count)) {
    if (colors[id] < 0 && !taken.has(referenceColors[otherId])) {
      colors[id] = referenceColors[otherId];
      taken.add(colors[id]);
    }
  }
  let free = 0;
  return colors.map((color) => {
    if (color >= 0) return color;
    while (taken.has(free)) free++;
    return free++;
  });
}
