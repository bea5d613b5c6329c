// The dendrogram, linked to the map. A click on a merge cuts below it; one on a leaf leaves it out.

import { counted, fitText, font, Surface, showTooltip, theme } from "../common.js";
import { colorOf, drawScale, figure, overlay, strokeByColor } from "./marks.js";

const [LEFT, RIGHT, TOP] = [46, 12, 8];
const STRIP = 6;
const NAME_ROOM = 48;

export class Dendrogram {
  constructor(holder, panel) {
    this.panel = panel;
    this.explorer = panel.explorer;
    this.overlay = overlay(holder, (context, _, height) => this.#paintHighlight(context, height));
    this.surface = new Surface(holder, (...canvas) => this.#paint(...canvas));
    const { canvas } = this.surface;
    Object.assign(canvas, { role: "img", ariaLabel: "The dendrogram" });
    canvas.addEventListener("pointermove", (event) => this.#hover(event));
    canvas.addEventListener("pointerleave", () => this.explorer.highlight([]));
    canvas.addEventListener("click", (event) => this.#click(event));
  }

  /** Where a node is on the canvas. */
  locate({ x, height }) {
    return [LEFT + x * this.step, this.#toY(height)];
  }

  #toY(height) {
    const [least, most] = this.panel.hierarchy.range;
    return this.base - ((this.base - TOP) * Math.max(0, height - least)) / (most - least);
  }

  #paint(context, width, height) {
    const { hierarchy } = this.panel;
    this.step = (width - LEFT - RIGHT) / hierarchy.order.length;
    context.font = font(10);
    const names = this.step < 11 ? [] : hierarchy.order.map((member) => this.explorer.data.labels[member]);
    const widest = Math.max(0, ...names.map((name) => context.measureText(name).width));
    const upright = widest < this.step - 3;
    this.base = height - STRIP - 8 - (names.length ? (upright ? 10 : Math.min(widest, NAME_ROOM)) : 0);
    if (this.base <= TOP) return;
    drawScale(context, hierarchy.range, (value) => this.#toY(value), LEFT, width - RIGHT);
    if (this.explorer.highlighted.members.length) this.overlay.draw();
    this.#paintLinks(context, width);
    this.#paintStrip(context);
    context.fillStyle = theme().muted;
    context.textAlign = upright ? "center" : "right";
    names.forEach((name, place) => {
      context.save();
      context.translate(LEFT + (place + 0.5) * this.step, this.base + STRIP + (upright ? 11 : 5));
      if (!upright) context.rotate(-Math.PI / 2);
      context.fillText(fitText(context, name, upright ? this.step : NAME_ROOM), 0, 0);
      context.restore();
    });
  }

  #paintLinks(context, width) {
    const { panel } = this;
    const { nodes, members, n } = panel.hierarchy;
    const made = members.length - panel.k;
    const plain = panel.cut.size || this.explorer.classes;
    const color = (node) => {
      if (node.id >= n + made) return theme().faint;
      return plain ? theme().muted : colorOf(panel.clusterColor(node.member));
    };
    context.lineWidth = this.step > 3 ? 1.3 : 1 / devicePixelRatio;
    strokeByColor(context, nodes, color, (node) => {
      const [first, second] = node.children.map((child) => this.locate(child));
      const y = this.#toY(node.height);
      context.moveTo(...first);
      context.lineTo(first[0], y);
      context.lineTo(second[0], y);
      context.lineTo(...second);
    });
    // Under inversions no one height may part the merges that are made from those that are undone.
    const below = Math.max(0, ...nodes.slice(0, made).map(({ height }) => height));
    const above = Math.min(...nodes.slice(made).map(({ height }) => height));
    if (panel.cut.size || below > above || panel.k === 1) return;
    context.fillStyle = theme().ink;
    for (let x = LEFT; x < width - RIGHT; x += 9)
      context.fillRect(x, this.#toY((below + above) / 2) - 0.5, 5, 1);
  }

  /** Under the leaves, their colours in the map. */
  #paintStrip(context) {
    const { order } = this.panel.hierarchy;
    let start = 0;
    order.forEach((member, place) => {
      const number = this.panel.pointColor(member);
      if (place + 1 < order.length && this.panel.pointColor(order[place + 1]) === number) return;
      context.fillStyle = colorOf(number);
      context.fillRect(LEFT + start * this.step, this.base + 2, (place + 1 - start) * this.step, STRIP);
      start = place + 1;
    });
  }

  #paintHighlight(context, height) {
    const wide = Math.max(this.step, 2);
    context.beginPath();
    for (const member of this.explorer.highlighted.members) {
      const leaf = this.panel.hierarchy.leaves[member];
      if (leaf) context.rect(this.locate(leaf)[0] - wide / 2, 0, wide, height);
    }
    context.save();
    context.fillStyle = theme().accent;
    context.globalAlpha = this.explorer.highlighted.members.length > 2 ? 0.14 : 0.3;
    context.fill();
    context.restore();
  }

  /** The merge whose bar is under the pointer, or the leaf if the pointer is at the foot. */
  #nodeAt(event) {
    const [x, y] = this.surface.locate(event);
    const { nodes, leaves, order } = this.panel.hierarchy;
    if (y > this.base) return leaves[order[Math.floor((x - LEFT) / this.step)]];
    let [best, least] = [undefined, 7];
    for (const node of nodes) {
      const [from, to] = node.children.map((child) => this.locate(child)[0]);
      const distance = Math.hypot(Math.max(from - x, 0, x - to), this.#toY(node.height) - y);
      if (distance < least) [best, least] = [node, distance];
    }
    return best;
  }

  #clustersBelow(node) {
    const { members, n } = this.panel.hierarchy;
    return members.length - (node.id - n);
  }

  #hover(event) {
    const node = this.#nodeAt(event);
    this.surface.canvas.style.cursor = node ? "pointer" : "";
    this.explorer.highlight(node ? this.panel.hierarchy.under(node) : []);
    if (node?.children) {
      const advice = `Click to split it: ${counted(this.#clustersBelow(node), "cluster")}`;
      showTooltip(event, [counted(node.size, "observation"), `Merged at ${figure(node.height)}`, advice]);
    } else if (node) {
      showTooltip(event, this.panel.describe(node.member));
    }
  }

  #click(event) {
    const node = this.#nodeAt(event);
    if (node?.children) this.explorer.setClusters(this.#clustersBelow(node));
    else if (node) this.explorer.toggle(node.member);
  }
}
