// Spanning trees, as treecomb.spanning builds them. An edge is { a, b, length }.

import { Forest } from "./partitions.js";

/** The minimum spanning tree of the members, which ascend: shortest edge first, ties in Prim's order. */
export function spanningTree({ n, values }, members) {
  const outside = Int32Array.from(members);
  const distance = new Float64Array(outside.length).fill(Number.POSITIVE_INFINITY);
  const nearest = new Int32Array(outside.length);
  const edges = [];
  let best = 0;
  for (let count = outside.length - 1; count > 0; count--) {
    const newest = outside[best];
    for (const list of [outside, distance, nearest]) list.copyWithin(best, best + 1, count + 1);
    best = 0;
    for (let slot = 0; slot < count; slot++) {
      const length = values[newest * n + outside[slot]];
      if (length < distance[slot]) {
        distance[slot] = length;
        nearest[slot] = newest;
      }
      if (distance[slot] < distance[best]) best = slot;
    }
    edges.push({ a: nearest[best], b: outside[best], length: distance[best] });
  }
  return edges.sort((one, other) => one.length - other.length);
}

/** Kim's modified tree: a spanning tree within each cluster, and closest pairs between clusters. */
export function modifiedTree(matrix, tree, { cluster, groups }) {
  const inner = groups.map(() => []);
  const joined = new Forest(groups.length);
  const between = [];
  for (const edge of tree) {
    if (cluster[edge.a] === cluster[edge.b]) inner[cluster[edge.a]].push(edge);
    else if (joined.join(cluster[edge.a], cluster[edge.b])) between.push(edge);
  }
  const within = groups.flatMap((members, id) =>
    inner[id].length === members.length - 1 ? inner[id] : spanningTree(matrix, members),
  );
  return { within, between };
}
