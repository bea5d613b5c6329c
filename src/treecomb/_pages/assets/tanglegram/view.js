// Where things are on the screen. All trees share one zoom, and each can be moved up and down by itself.

import { clamp, font } from "../common.js";

/** In pixels: round the drawing, beside a name, and the largest type of names. */
export const MARGIN = 16;
export const PAD = 6;
export const NAME_SIZE = 13;
/** Names are shown from this distance between leaves. */
export const NAMED_PITCH = 4;

const WIDEST_PITCH = 36;
const READABLE_PITCH = 16;
const SCALE_ROOM = 42;
const POINTER_REACH = 9;

/** One tree with its names. The last tree faces left, so its `root` is greater than its `tips`. */
class Column {
  root = 0;
  tips = 0;
  /** Where links start beyond the names, and where those from the left end. */
  outlet = 0;
  inlet = 0;
  /** The height of the tree's upper edge, and the distance between its leaves. */
  top = 0;
  pitch = 1;
  /** How far the tree is moved up, in heights of the view. */
  scroll = 0;

  constructor(tree, facing, widestName) {
    Object.assign(this, { tree, facing, widestName });
  }

  x(depth) {
    return this.root + depth * (this.tips - this.root);
  }

  y(place) {
    return this.top + (place + 0.5) * this.pitch;
  }

  placeAt(y) {
    return (y - this.top) / this.pitch - 0.5;
  }

  get nameSize() {
    return clamp(0.85 * this.pitch, 9, NAME_SIZE);
  }
}

export class View {
  zoom = 1;
  width = 1;
  /** The band in which trees are drawn, between their titles and their scales. */
  top = 0;
  bottom = 1;

  constructor(trees, { names, widths }) {
    this.widths = widths;
    this.columns = trees.map(
      (tree, at) => new Column(tree, at < trees.length - 1 ? 1 : -1, names ? widestName(tree.labels) : 0),
    );
    this.mostLeaves = Math.max(...trees.map((tree) => tree.leaves));
  }

  /** The height of the trees when all of them is shown. */
  get span() {
    return Math.min(this.bottom - this.top, WIDEST_PITCH * this.mostLeaves);
  }

  get mostZoom() {
    return Math.max(1, (WIDEST_PITCH * this.mostLeaves) / this.span);
  }

  resize(width, height) {
    this.width = width;
    this.top = this.columns.some(({ tree }) => tree.title) ? 36 : 10;
    this.bottom = height - (this.columns.some(({ tree }) => tree.scaled) ? SCALE_ROOM : 10);
    this.bottom = Math.max(this.bottom, this.top + 1);
    this.#layOut();
  }

  /** Zoom by a factor, keeping what is at height `y` in its place. */
  zoomBy(factor, y = (this.top + this.bottom) / 2) {
    const zoom = clamp(this.zoom * factor, 1, this.mostZoom);
    const anchor = (y - this.#origin) / this.span;
    for (const column of this.columns) column.scroll = ((column.scroll + anchor) * zoom) / this.zoom - anchor;
    this.zoom = zoom;
    this.#layOut();
  }

  zoomToRead(column) {
    if (column.pitch < READABLE_PITCH - 4) this.zoomBy(READABLE_PITCH / column.pitch);
  }

  moveBy(pixels, columns = this.columns) {
    for (const column of columns) column.scroll -= pixels / this.span;
    this.#layOut();
  }

  /** The trees that a drag from `x` moves: the one under the pointer, or from the links all of them. */
  columnsAt(x) {
    const under = this.columns.filter(({ root, outlet }) => (x - root) * (x - outlet) <= 0);
    return under.length ? under : this.columns;
  }

  /** What is under the pointer: the nearest inner node within reach, else the leaf of that row, or null. */
  locate(x, y) {
    const side = this.columns.findIndex(
      ({ root, outlet, facing }) => (x - root) * facing > -POINTER_REACH && (outlet - x) * facing >= 0,
    );
    if (side < 0 || y < this.top || y > this.bottom) return null;
    const column = this.columns[side];
    const { tree } = column;
    let [nearest, least] = [-1, POINTER_REACH];
    const [first, last] = [column.placeAt(y - least) - 1, column.placeAt(y + least) + 1];
    for (let node = tree.leaves; node < tree.nodes; node++) {
      if (tree.start[node] > last || tree.start[node] + tree.size[node] < first) continue;
      const [low, high] = [tree.firstChild(node), tree.lastChild(node)].map((at) =>
        column.y(tree.center[at]),
      );
      if (tree.size[node] * column.pitch < 3 || low === high) continue;
      // The whole bar of a node takes a click, but its middle wins over another node's bar.
      const toBar = Math.hypot(x - column.x(tree.depth[node]), y - clamp(y, low, high));
      const distance = toBar + Math.min(Math.abs(y - column.y(tree.center[node])), 6) / 2;
      if (distance <= least) [nearest, least] = [node, distance];
    }
    if (nearest >= 0) return { side, node: nearest };
    const leaf = tree.order[Math.round(column.placeAt(y))];
    if (leaf === undefined) return null;
    const branchStart = column.x(tree.depth[tree.parent[leaf]] ?? 0);
    return (x - branchStart) * column.facing >= 0 ? { side, node: leaf } : null;
  }

  get #origin() {
    return (this.top + this.bottom - this.span) / 2;
  }

  #layOut() {
    const { columns } = this;
    const count = columns.length;
    const room = Math.max(this.width - 2 * MARGIN, 1);
    const [tree, name, link] = this.widths ?? [1, 0, 1];
    this.zoom = Math.min(this.zoom, this.mostZoom);
    const slack = Math.min(0.5, this.zoom - 1);
    const nameWidths = columns.map((column) => {
      column.scroll = clamp(column.scroll, -slack, this.zoom - 1 + slack);
      column.top = this.#origin - column.scroll * this.span;
      column.pitch = (this.zoom * this.span) / column.tree.leaves;
      const wanted = this.widths
        ? (room * name) / (count * (tree + name) + (count - 1) * link)
        : Math.min(column.widestName * column.nameSize + PAD, (0.5 * room) / count);
      // The column opens gradually on the way to the zoom at which names appear.
      return PAD + (column.widestName && wanted * clamp((2 * column.pitch) / NAMED_PITCH - 1, 0, 1));
    });
    const unit = Math.max(room - nameWidths.reduce((a, b) => a + b), 1) / (count * tree + (count - 1) * link);
    let x = MARGIN;
    columns.forEach((column, at) => {
      const end = x + tree * unit + nameWidths[at];
      column.inlet = x;
      if (column.facing > 0) {
        [column.root, column.tips, column.outlet] = [x + (at ? 10 : 0), x + tree * unit, end];
      } else {
        [column.root, column.tips, column.outlet] = [end, x + nameWidths[at], x];
      }
      x = end + link * unit;
    });
  }
}

/** In font sizes, the width of the widest among the longest names. Any wider one is cut short when drawn. */
function widestName(labels) {
  const context = document.createElement("canvas").getContext("2d");
  context.font = font(NAME_SIZE);
  const longest = labels.toSorted((a, b) => b.length - a.length).slice(0, 500);
  return (1.04 * Math.max(...longest.map((label) => context.measureText(label).width))) / NAME_SIZE;
}
