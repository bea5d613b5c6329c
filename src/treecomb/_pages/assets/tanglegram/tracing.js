// Follow a leaf or a clade through the row of trees, and paint it over the picture.

import { counted, theme } from "../common.js";
import { clipToTrees, MOST_LINES, paintName } from "./painting.js";
import { Course, lineWidth, linkRuns, pooled, traceBranches } from "./shapes.js";
import { NAMED_PITCH } from "./view.js";

/** The leaves under a node, and in each other tree those that their links lead to. No flip changes them. */
export class Trace {
  constructor(trees, gaps, { side, node }) {
    Object.assign(this, { trees, gaps, side, node });
    const own = trees[side];
    const marks = trees.map((tree) => new Uint8Array(tree.leaves));
    for (const leaf of own.order.subarray(own.start[node], own.start[node] + own.size[node]))
      marks[side][leaf] = 1;
    const follow = (from, to, here, there) => {
      from.forEach((leaf, link) => {
        there[to[link]] |= here[leaf];
      });
    };
    for (let at = side; at < gaps.length; at++)
      follow(gaps[at].left, gaps[at].right, marks[at], marks[at + 1]);
    for (let at = side - 1; at >= 0; at--) follow(gaps[at].right, gaps[at].left, marks[at + 1], marks[at]);
    /** For each tree, by node, the number of traced leaves under it. */
    this.counts = trees.map((tree, at) => tree.sums(marks[at]));
  }

  /** The traced leaves of one tree, from the top down. */
  leavesOf(side) {
    return this.trees[side].order.filter((leaf) => this.counts[side][leaf]);
  }

  /** The lines of a tooltip. */
  describe() {
    const { side, node, trees } = this;
    const own = trees[side];
    const isLeaf = node < own.leaves;
    const lines = [isLeaf ? own.labels[node] : `Clade of ${counted(own.size[node], "leaf", "leaves")}`];
    for (const other of [side - 1, side + 1].filter((at) => trees[at])) {
      const [tree, leaves] = [trees[other], this.leavesOf(other)];
      const where = other < side ? "On the left" : "On the right";
      const named = Array.from(leaves.subarray(0, 3), (leaf) => tree.labels[leaf]).join(", ");
      if (!leaves.length) lines.push(`${where}: no partner`);
      else if (isLeaf && leaves.length <= 3) lines.push(`${where}: ${named}`);
      else {
        const around = tree.size[this.counts[other].indexOf(leaves.length)];
        const spread =
          around > leaves.length ? `within a clade of ${around.toLocaleString("en")}` : "a whole clade";
        lines.push(`${where}: ${counted(leaves.length, "leaf", "leaves")}, ${spread}`);
      }
    }
    return lines;
  }

  paint(context, view, curved) {
    context.save();
    clipToTrees(context, view);
    context.strokeStyle = context.fillStyle = theme().ink;
    this.gaps.forEach((links, at) => {
      const course = new Course(view.columns[at], view.columns[at + 1], curved);
      const traced = (link) => this.counts[at][links.left[link]] && this.counts[at + 1][links.right[link]];
      const runs = linkRuns(view, course, links, (link) => (traced(link) ? 0 : null));
      context.lineWidth = runs.length > 30 ? 0.8 : 2;
      for (const run of pooled(runs, MOST_LINES / 2)) {
        context.beginPath();
        if (run.count > 1) course.ribbon(context, run.low0, run.low1, run.high0, run.high1);
        else course.line(context, run.low0, run.low1);
        context.globalAlpha = 0.25;
        if (run.count > 1) context.fill();
        context.globalAlpha = runs.length > 300 ? 0.4 : 1;
        context.stroke();
      }
    });
    context.globalAlpha = 1;
    view.columns.forEach((column, side) => {
      this.#paintTree(context, view, column, side);
    });
    context.restore();
  }

  /** The branches that join the traced leaves, or from a single leaf the way to the root. */
  #paintTree(context, view, column, side) {
    const [{ tree }, counts] = [column, this.counts[side]];
    const total = counts[tree.root];
    const path = new Path2D();
    const joins = (node) => counts[node] && (counts[node] < total || total === 1);
    traceBranches(view, column, (node, part) => {
      if (part !== "bar") return joins(node) ? path : null;
      const [x, middle] = [column.x(tree.depth[node]), column.y(tree.center[node])];
      for (const child of counts[node] ? tree.childrenOf(node).filter(joins) : []) {
        path.moveTo(x, middle);
        path.lineTo(x, column.y(tree.center[child]));
      }
      return null;
    });
    context.lineWidth = lineWidth(column.pitch) + (column.pitch > 3 || total < 30 ? 1.2 : 0);
    context.lineCap = "square";
    context.stroke(path);
    const height = Math.max(Math.min(column.pitch, 1.5 * column.nameSize), 1);
    const legible = column.pitch >= 1.1 * column.nameSize || (total === 1 && column.pitch >= NAMED_PITCH);
    for (const leaf of this.leavesOf(side)) {
      const y = column.y(tree.start[leaf]);
      if (y < view.top - height || y > view.bottom + height) continue;
      const band = legible ? Math.max(height, 1.2 * column.nameSize) : height;
      context.fillStyle = legible ? theme().wash : theme().accent;
      context.globalAlpha = legible || column.pitch < NAMED_PITCH ? 1 : 0.15;
      context.fillRect(
        column.tips + column.facing,
        y - band / 2,
        column.outlet - column.tips - column.facing,
        band,
      );
      context.fillStyle = theme().ink;
      if (legible) paintName(context, column, leaf);
    }
    context.globalAlpha = 1;
    if (side === this.side && this.node >= tree.leaves) {
      context.beginPath();
      context.arc(column.x(tree.depth[this.node]), column.y(tree.center[this.node]), 5, 0, 2 * Math.PI);
      context.fillStyle = theme().accent;
      context.fill();
    }
  }
}
