// The edges of the minimum spanning tree, longest first. Brushing cuts them in the map.

import { clamp, font, Surface, showTooltip, theme } from "../common.js";
import { drawScale, figure } from "./marks.js";

const [LEFT, RIGHT, TOP, FOOT] = [46, 12, 7, 17];
const FIRST_BAR = 7;

export class Lengths {
  #brush = null;

  constructor(holder, panel) {
    this.panel = panel;
    this.explorer = panel.explorer;
    this.surface = new Surface(holder, (...canvas) => this.#paint(...canvas));
    const { canvas } = this.surface;
    Object.assign(canvas, {
      role: "img",
      ariaLabel: "The edge lengths. Arrow keys cut the longest.",
      tabIndex: 0,
    });
    canvas.addEventListener("pointerdown", (event) => this.#press(event));
    canvas.addEventListener("pointermove", (event) => this.#move(event));
    canvas.addEventListener("lostpointercapture", () => {
      this.#brush = null;
    });
    canvas.addEventListener("pointerleave", () => this.explorer.highlight([]));
    canvas.addEventListener("keydown", (event) => this.#key(event));
  }

  /** The left side of the bar of a rank, from 0. Among many edges the scale is logarithmic: the longest count. */
  toX(rank) {
    return LEFT + (this.room * Math.log1p(rank / this.knee)) / Math.log1p(this.panel.tree.length / this.knee);
  }

  #edge(rank) {
    return this.panel.tree.at(-1 - rank);
  }

  #rankAt(event) {
    const count = this.panel.tree.length;
    const share = (this.surface.locate(event)[0] - LEFT) / this.room;
    return clamp(Math.floor(this.knee * Math.expm1(share * Math.log1p(count / this.knee))), 0, count - 1);
  }

  #paint(context, width, height) {
    const { tree, cut, partition } = this.panel;
    this.room = width - LEFT - RIGHT;
    this.knee = 1e6;
    while (this.toX(1) - LEFT < FIRST_BAR && this.knee > 1) this.knee /= 1.2;
    const longest = this.#edge(0).length || 1;
    const toY = (length) => height - FOOT - ((height - FOOT - TOP) * length) / longest;
    context.font = font(10);
    drawScale(context, [0, longest], toY, LEFT, width - RIGHT);
    const colors = theme();
    for (let rank = 0; rank < tree.length; rank++) {
      const edge = this.#edge(rank);
      const [left, right] = [this.toX(rank), this.toX(rank + 1)];
      context.fillStyle = partition.cluster[edge.a] === partition.cluster[edge.b] ? colors.faint : colors.ink;
      if (cut.has(edge)) context.fillStyle = colors.alert;
      if (edge === this.explorer.highlighted.edge && !cut.has(edge)) context.fillStyle = colors.accent;
      const wide = right - left > 3 ? right - left - 1 : Math.ceil(right) - Math.floor(left);
      context.fillRect(
        right - left > 3 ? left : Math.floor(left),
        toY(edge.length),
        wide,
        toY(0) - toY(edge.length) + 1,
      );
    }
    context.fillStyle = colors.muted;
    context.textAlign = "center";
    let last = -Infinity;
    for (const rank of [1, 5, 10, 20, 50, 100, 200, 500, 1000, 2000].filter((each) => each <= tree.length)) {
      const x = (this.toX(rank - 1) + this.toX(rank)) / 2;
      if (x - last < 26) continue;
      context.fillText(String(rank), x, height - FOOT / 2 + 1);
      last = x;
    }
  }

  /** A stroke replaces the cut, or with Shift adds to it. One that starts on a cut edge mends instead. */
  #press(event) {
    if (event.button) return;
    const { cut } = this.panel;
    const from = this.#rankAt(event);
    const mends = cut.has(this.#edge(from)) && (event.shiftKey || cut.size === 1);
    this.#brush = { from, to: -1, mends, kept: event.shiftKey ? [...cut] : [] };
    this.surface.canvas.setPointerCapture(event.pointerId);
    this.#move(event);
  }

  #move(event) {
    const rank = this.#rankAt(event);
    const brush = this.#brush;
    if (!brush) {
      const edge = this.#edge(rank);
      const { labels } = this.explorer.data;
      this.explorer.highlight([edge.a, edge.b], edge);
      const ends = [Math.min(edge.a, edge.b), Math.max(edge.a, edge.b)].map((end) => labels[end]);
      showTooltip(event, [ends.join(" – "), `Length ${figure(edge.length)}, rank ${rank + 1}`]);
    } else if (rank !== brush.to) {
      brush.to = rank;
      if (rank !== brush.from && !brush.kept.length) brush.mends = false;
      const cut = new Set(brush.kept);
      for (let at = Math.min(brush.from, rank); at <= Math.max(brush.from, rank); at++) {
        cut[brush.mends ? "delete" : "add"](this.#edge(at));
      }
      this.explorer.highlight([]);
      this.panel.brush(cut);
    }
  }

  #key(event) {
    const { tree, cut } = this.panel;
    const count = { ArrowRight: cut.size + 1, ArrowLeft: cut.size - 1, Escape: 0 }[event.key];
    if (count === undefined) return;
    event.preventDefault();
    this.panel.brush(new Set(tree.slice(tree.length - clamp(count, 0, tree.length))));
  }
}
