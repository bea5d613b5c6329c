// A tree whose nodes can be flipped. Leaves are 0..n-1, children come before parents, and the root is last.

export class Tree {
  #heads = [];
  #tails = [];

  constructor(data) {
    Object.assign(this, data);
    this.leaves = data.labels.length;
    this.nodes = data.children.length + 1;
    this.root = this.nodes - 1;
    this.parent = new Int32Array(this.nodes).fill(-1);
    for (let node = this.leaves; node < this.nodes; node++) {
      for (const child of this.childrenOf(node)) this.parent[child] = node;
    }
    this.size = this.sums(new Uint8Array(this.leaves).fill(1));
    /** By node, the place of its first leaf and its own position; by place, the leaf. */
    this.start = new Int32Array(this.nodes);
    this.center = new Float64Array(this.nodes);
    this.order = new Int32Array(this.leaves);
    this.layOut();
    this.#splitNewick();
    this.setScaled(true);
  }

  childrenOf(node) {
    const row = node - this.leaves;
    return row < 0 ? [] : this.children.subarray(this.offsets[row], this.offsets[row + 1]);
  }

  /** Draw to scale, if the tree has lengths, or as a cladogram. `reach` is the greatest depth under a node. */
  setScaled(wanted) {
    this.scaled = Boolean(wanted && this.depths.scaled);
    this.depth = this.scaled ? this.depths.scaled : this.depths.cladogram;
    this.reach = this.depth.slice();
    for (let node = 0; node < this.root; node++) {
      this.reach[this.parent[node]] = Math.max(this.reach[this.parent[node]], this.reach[node]);
    }
  }

  /** By node, the sum of the values of the leaves under it. */
  sums(values) {
    const sums = new Int32Array(this.nodes);
    sums.set(values);
    for (let node = 0; node < this.root; node++) sums[this.parent[node]] += sums[node];
    return sums;
  }

  /** Reverse a node's children, or those of every node in its clade. Doing it again undoes it. */
  flip(node, whole) {
    const pending = [node];
    while (pending.length) {
      const children = this.childrenOf(pending.pop()).reverse();
      if (whole) for (const child of children) pending.push(child);
    }
  }

  layOut() {
    const { leaves, offsets, children, start, center } = this;
    for (let node = this.root; node >= leaves; node--) {
      let place = start[node];
      for (let slot = offsets[node - leaves]; slot < offsets[node - leaves + 1]; slot++) {
        start[children[slot]] = place;
        place += this.size[children[slot]];
      }
    }
    for (let leaf = 0; leaf < leaves; leaf++) {
      center[leaf] = start[leaf];
      this.order[start[leaf]] = leaf;
    }
    for (let node = leaves; node < this.nodes; node++) {
      center[node] = (center[this.firstChild(node)] + center[this.lastChild(node)]) / 2;
    }
  }

  firstChild(node) {
    return this.children[this.offsets[node - this.leaves]];
  }

  lastChild(node) {
    return this.children[this.offsets[node - this.leaves + 1] - 1];
  }

  /** The tree as arranged, with every length, label and comment that it came with. */
  toNewick() {
    const pieces = [];
    this.#tour(
      (node) => pieces.push(this.#heads[node], "("),
      (node) => {
        const parent = this.parent[node];
        pieces.push(this.#tails[node], parent < 0 ? ";" : this.lastChild(parent) === node ? ")" : ",");
      },
    );
    return pieces.join("");
  }

  /** Give each node its text: what stands before its opening bracket, and what follows its children. */
  #splitNewick() {
    const text = this.newick;
    let at = 0;
    const nextPiece = () => {
      const start = at;
      for (let quoted = false, comments = 0; quoted || comments || !"(),;".includes(text[at]); at++) {
        if (at === text.length) break;
        if (text[at] === "'" && !comments) quoted = !quoted;
        else if (!quoted) comments += (text[at] === "[") - (text[at] === "]");
      }
      return text.slice(start, at++);
    };
    this.#heads = new Array(this.nodes).fill("");
    this.#tails = new Array(this.nodes).fill("");
    this.#tour(
      (node) => {
        this.#heads[node] = nextPiece();
      },
      (node) => {
        this.#tails[node] = nextPiece();
      },
    );
  }

  /** Walk as Newick does: `enter` each inner node before its children, and `leave` every node after them. */
  #tour(enter, leave) {
    const pending = [this.root];
    while (pending.length) {
      const node = pending.pop();
      if (node < this.leaves) {
        leave(node < 0 ? ~node : node);
        continue;
      }
      enter(node);
      pending.push(~node);
      const children = this.childrenOf(node);
      for (let at = children.length - 1; at >= 0; at--) pending.push(children[at]);
    }
  }
}
