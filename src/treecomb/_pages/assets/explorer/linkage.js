// Hierarchical clustering, with the roundings and the choices on ties of treecomb.cluster.
// This follows the agglomeration kernels, which state the invariants.

import { spanningTree } from "./spanning.js";

// Numbers, since a switch on strings would take most of the inner loop's time.
const METHODS = ["complete", "average", "weighted", "ward", "centroid", "median"];
const [COMPLETE, AVERAGE, WEIGHTED, WARD, CENTROID] = METHODS.keys();

/** From a cluster of size r, at a and b from two of sizes p and q that are `gap` apart, to their union. */
function update(method, a, b, gap, p, q, r) {
  switch (method) {
    case COMPLETE:
      return Math.max(a, b);
    case AVERAGE:
      return (p * a + q * b) / (p + q);
    case WEIGHTED:
      return 0.5 * (a + b);
    case WARD: {
      const share = 1 / (p + q + r);
      return Math.sqrt((r + p) * share * a * a + (r + q) * share * b * b - r * share * gap * gap);
    }
    case CENTROID:
      return Math.sqrt((p * a * a + q * b * b - (p * q * gap * gap) / (p + q)) / (p + q));
    default:
      return Math.sqrt(0.5 * (a * a + b * b) - 0.25 * gap * gap);
  }
}

let workspace = new Float64Array(0);

/** The open clusters, each known by its highest member. */
class Clusters {
  constructor({ n, values }, members, method) {
    if (workspace.length !== values.length) workspace = new Float64Array(values.length);
    workspace.set(values);
    this.n = n;
    this.values = workspace;
    this.method = METHODS.indexOf(method);
    this.active = Int32Array.from(members);
    this.size = new Float64Array(n).fill(1);
    this.merges = [];
  }

  distance(a, b) {
    return this.values[a * this.n + b];
  }

  /** The nearest to `cluster` in `active` from `start` on. It must beat `incumbent`; then the lowest wins. */
  nearest(cluster, start, incumbent) {
    const { values, active } = this;
    const row = cluster * this.n;
    let best = incumbent;
    let least = values[row + best];
    for (let at = start; at < active.length; at++) {
      const other = active[at];
      if (values[row + other] < least && other !== cluster) {
        best = other;
        least = values[row + other];
      }
    }
    return best;
  }

  nearestAbove(cluster) {
    const start = this.active.indexOf(cluster) + 1;
    return this.nearest(cluster, start, this.active[start]);
  }

  merge(low, high) {
    const { n, values, size, method } = this;
    const gap = values[low * n + high];
    const place = this.active.indexOf(low);
    const active = this.active.copyWithin(place, place + 1).subarray(0, -1);
    for (let at = 0; at < active.length; at++) {
      const other = active[at];
      if (other === high) continue;
      const fromLow = values[low * n + other];
      const fromHigh = values[high * n + other];
      const merged = update(method, fromLow, fromHigh, gap, size[low], size[high], size[other]);
      values[high * n + other] = merged;
      values[other * n + high] = merged;
    }
    size[high] += size[low];
    this.active = active;
    this.merges.push({ a: low, b: high, length: gap });
  }
}

function mergeByChain(clusters) {
  const chain = [];
  while (clusters.active.length > 1) {
    const { active } = clusters;
    if (!chain.length) chain.push(active[0]);
    const tip = chain.at(-1);
    const nearest = clusters.nearest(tip, 0, chain.at(-2) ?? active[active[0] === tip ? 1 : 0]);
    if (nearest === chain.at(-2)) {
      chain.length -= 2;
      clusters.merge(Math.min(tip, nearest), Math.max(tip, nearest));
    } else {
      chain.push(nearest);
    }
  }
  return clusters.merges.sort((one, other) => one.length - other.length);
}

/** For each cluster a candidate among the higher ones, and a lower bound on the distance to any of those. */
class Heap {
  constructor(clusters) {
    this.clusterAt = Array.from(clusters.active.subarray(0, -1));
    this.placeOf = new Int32Array(clusters.n);
    this.candidate = new Int32Array(clusters.n);
    this.bound = new Float64Array(clusters.n);
    this.clusterAt.forEach((low, place) => {
      this.placeOf[low] = place;
      this.candidate[low] = clusters.nearestAbove(low);
      this.bound[low] = clusters.distance(low, this.candidate[low]);
    });
    for (let place = (this.clusterAt.length >> 1) - 1; place >= 0; place--) this.#sift(place);
  }

  propose(cluster, candidate, bound) {
    this.candidate[cluster] = candidate;
    this.bound[cluster] = bound;
    let place = this.placeOf[cluster];
    while (place > 0 && this.bound[this.clusterAt[(place - 1) >> 1]] > bound) {
      this.#swap(place, (place - 1) >> 1);
      place = (place - 1) >> 1;
    }
    this.#sift(place);
  }

  dropLeast() {
    this.#swap(0, this.clusterAt.length - 1);
    this.clusterAt.pop();
    this.#sift(0);
  }

  #sift(start) {
    const { bound, clusterAt: at } = this;
    let place = start;
    while (2 * place + 1 < at.length) {
      let child = 2 * place + 1;
      if (child + 1 < at.length && bound[at[child + 1]] < bound[at[child]]) child++;
      if (bound[at[place]] <= bound[at[child]]) break;
      this.#swap(place, child);
      place = child;
    }
  }

  #swap(one, other) {
    const at = this.clusterAt;
    [at[one], at[other]] = [at[other], at[one]];
    this.placeOf[at[one]] = one;
    this.placeOf[at[other]] = other;
  }
}

function mergeByHeap(clusters) {
  const heap = new Heap(clusters);
  const refresh = (cluster) => {
    const candidate = clusters.nearestAbove(cluster);
    heap.propose(cluster, candidate, clusters.distance(cluster, candidate));
  };
  while (clusters.active.length > 1) {
    const low = heap.clusterAt[0];
    const high = heap.candidate[low];
    if (heap.bound[low] !== clusters.distance(low, high)) {
      refresh(low);
      continue;
    }
    heap.dropLeast();
    clusters.merge(low, high);
    const { active } = clusters;
    for (let at = 0; active[at] < high; at++) {
      const other = active[at];
      const distance = clusters.distance(high, other);
      if (heap.candidate[other] === low) heap.candidate[other] = high;
      if (distance < heap.bound[other]) heap.propose(other, high, distance);
    }
    if (high < active.at(-1)) refresh(high);
  }
  return clusters.merges;
}

/** The merges of the members, first to last, as edges: a member of each cluster, and the height as length. */
export function linkage(matrix, members, method) {
  if (method === "single") return spanningTree(matrix, members);
  const clusters = new Clusters(matrix, members, method);
  return method === "centroid" || method === "median" ? mergeByHeap(clusters) : mergeByChain(clusters);
}
