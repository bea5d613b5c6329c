// The observations in a plane, with the tree over them: the MDS map, or the present view of a tour.

import { clamp, fitText, font, hideTooltip, Surface, showTooltip, theme } from "../common.js";
import { colorOf, overlay, strokeByColor, traceSymbol } from "./marks.js";

const MARGIN = 24;
const REACH = 11;
const CELL = 4;
const FEW_BETWEEN = 50;

export class Scatter {
  #view = { zoom: 1, x: 0, y: 0 };
  #tourScale = 0;
  #drag = null;
  #radius = 0;

  constructor(holder, panel) {
    this.panel = panel;
    this.explorer = panel.explorer;
    this.overlay = overlay(holder, (context) => this.#paintHighlight(context));
    this.surface = new Surface(holder, (...canvas) => this.#paint(...canvas));
    const { canvas } = this.surface;
    Object.assign(canvas, { role: "img", ariaLabel: "The observations and their spanning tree" });
    canvas.addEventListener("pointerdown", (event) => this.#press(event));
    canvas.addEventListener("pointermove", (event) => this.#move(event));
    canvas.addEventListener("pointerup", (event) => this.#release(event));
    canvas.addEventListener("pointercancel", () => this.#endDrag());
    canvas.addEventListener("pointerleave", () => this.explorer.highlight([]));
    canvas.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
  }

  /** Magnify about a point of the canvas, by default its middle. */
  zoom(factor, [x, y] = [this.surface.width / 2, this.surface.height / 2]) {
    const view = this.#view;
    const zoom = clamp(view.zoom * factor, 1, 500);
    const keep = (shift, at) => (zoom === 1 ? 0 : at - ((at - shift) * zoom) / view.zoom);
    const [across, down] = [x - this.surface.width / 2, y - this.surface.height / 2];
    this.#view = { zoom, x: keep(view.x, across), y: keep(view.y, down) };
    this.surface.invalidate();
  }

  fit() {
    this.#tourScale = 0;
    this.zoom(0);
  }

  /** Set `x` and `y`, each observation's place on the canvas. Both directions have one scale. */
  #place(width, height) {
    const { x, y } = this.panel.projection();
    const { tour } = this.panel.player;
    const span = (values) => {
      const [least, most] = [Math.min(...values), Math.max(...values)];
      return tour ? [0, 2 * Math.max(most, -least)] : [(least + most) / 2, most - least];
    };
    const [[middleX, wide], [middleY, high]] = [span(x), span(y)];
    let scale = Math.min((width - 3 * MARGIN) / wide, (height - 2 * MARGIN) / high);
    if (!(scale > 0 && Number.isFinite(scale))) scale = 0;
    if (tour) {
      // Shrink at once and grow slowly, so that no point leaves the view and the picture does not pump.
      const eased = this.#tourScale * (this.panel.player.playing ? 1.002 : 1);
      scale = Math.min(scale, eased || scale);
      this.#tourScale = scale;
    }
    const view = this.#view;
    this.x = x.map((value) => width / 2 + view.x + (value - middleX) * scale * view.zoom);
    this.y = y.map((value) => height / 2 + view.y - (value - middleY) * scale * view.zoom);
  }

  #paint(context, width, height) {
    this.#place(width, height);
    const crowding = this.x.length / (width * height * this.#view.zoom);
    const radius = clamp(0.12 / Math.sqrt(crowding), 2.2, 4.5);
    if (this.panel.player.tour) this.#paintAxes(context, height);
    this.#paintWithin(context, radius);
    const crowded = radius <= 3; // then the points would hide the edges between clusters
    if (this.explorer.showNames) this.#paintNames(context, radius, width, height);
    if (!crowded) this.#paintBetween(context);
    this.#paintPoints(context, radius);
    if (crowded) this.#paintBetween(context);
    this.#radius = radius;
    if (this.explorer.highlighted.members.length) this.overlay.draw();
    if (this.#drag?.box && this.#drag.moved) {
      const { from, to } = this.#drag;
      context.strokeStyle = theme().accent;
      context.lineWidth = 1;
      context.strokeRect(from[0], from[1], to[0] - from[0], to[1] - from[1]);
    }
  }

  #traceEdge(context, { a, b }) {
    context.moveTo(this.x[a], this.y[a]);
    context.lineTo(this.x[b], this.y[b]);
  }

  #paintWithin(context, radius) {
    const { panel } = this;
    const trace = (edge) => this.#traceEdge(context, edge);
    const color = ({ a }) => (this.explorer.classes ? theme().faint : colorOf(panel.clusterColor(a)));
    context.save();
    context.lineWidth = radius > 3 ? 1.4 : 1 / devicePixelRatio;
    context.globalAlpha = 0.7;
    strokeByColor(context, panel.edges.within, color, trace);
    context.restore();
  }

  #paintBetween(context) {
    const { panel } = this;
    const trace = (edge) => this.#traceEdge(context, edge);
    context.save();
    const few = panel.edges.between.length < FEW_BETWEEN;
    context.globalAlpha = few ? 1 : 0.4;
    context.lineWidth = few ? 1.5 : 1;
    context.setLineDash([5, 4]);
    strokeByColor(context, panel.edges.between, () => (panel.cut.size ? theme().alert : theme().ink), trace);
    context.restore();
  }

  #paintPoints(context, radius) {
    const { panel, x, y } = this;
    context.lineWidth = 1;
    context.strokeStyle = theme().surface;
    for (const member of panel.members) {
      const number = panel.pointColor(member);
      context.beginPath();
      traceSymbol(context, number, x[member], y[member], radius);
      context.fillStyle = colorOf(number);
      context.fill();
      if (radius > 3) context.stroke();
    }
    // A chosen observation is a cross where it is left out, and boxed where it still takes part.
    const arm = radius + 1;
    context.beginPath();
    for (const member of this.explorer.omitted) {
      if (panel.partition.cluster[member] >= 0) {
        context.rect(x[member] - arm - 2, y[member] - arm - 2, 2 * arm + 4, 2 * arm + 4);
        continue;
      }
      for (const sign of [1, -1]) {
        context.moveTo(x[member] - arm, y[member] - sign * arm);
        context.lineTo(x[member] + arm, y[member] + sign * arm);
      }
    }
    context.lineWidth = 1.6;
    context.strokeStyle = theme().alert;
    context.stroke();
  }

  /** Each name goes beside its point where it covers no point, dashed edge or other name, or is not drawn. */
  #paintNames(context, radius, width, height) {
    const { x, y, explorer } = this;
    const columns = Math.ceil(width / CELL);
    const taken = new Uint8Array(columns * Math.ceil(height / CELL));
    const claim = (left, top, wide, high, force) => {
      if (left < 0 || top < 0 || left + wide >= width || top + high >= height) return false;
      const [first, last] = [Math.floor(left / CELL), Math.ceil((left + wide) / CELL)];
      const rows = [];
      for (let row = Math.floor(top / CELL); row * CELL < top + high; row++) {
        rows.push(taken.subarray(row * columns + first, row * columns + last));
        if (!force && rows.at(-1).includes(1)) return false;
      }
      for (const row of rows) row.fill(1);
      return true;
    };
    const seen = [...x.keys()].filter((member) => claim(x[member] - 1, y[member] - 1, 2, 2, true));
    const { between } = this.panel.edges;
    for (const { a, b } of between.length < FEW_BETWEEN ? between : []) {
      const [across, down] = [x[b] - x[a], y[b] - y[a]];
      const steps = Math.min(width, Math.hypot(across, down) / CELL);
      for (let step = 1; step < steps; step++)
        claim(x[a] + (across * step) / steps, y[a] + (down * step) / steps, 1, 1, true);
    }
    context.font = font(10.5);
    context.textAlign = "left";
    context.textBaseline = "top";
    context.fillStyle = theme().muted;
    context.strokeStyle = theme().surface;
    context.lineWidth = 2.5;
    context.lineJoin = "round";
    this.names ??= explorer.data.labels.map((label) => {
      const text = fitText(context, label, 110);
      return { text, wide: context.measureText(text).width };
    });
    for (const member of [...explorer.omitted, ...seen.filter((each) => !explorer.omitted.has(each))]) {
      const { text, wide } = this.names[member];
      const gap = Math.max(5, radius + (explorer.omitted.has(member) ? 5 : 2));
      const spots = [
        [x[member] + gap, y[member] - 5],
        [x[member] - gap - wide, y[member] - 5],
        [x[member] - wide / 2, y[member] - gap - 9],
        [x[member] - wide / 2, y[member] + gap],
      ];
      const spot = spots.find(([left, top]) => claim(left, top, wide, 9, false));
      if (!spot) continue;
      if (!this.panel.player.playing) context.strokeText(text, ...spot);
      context.fillText(text, ...spot);
    }
  }

  #paintHighlight(context) {
    const radius = this.#radius;
    const { members, edge } = this.explorer.highlighted;
    context.strokeStyle = theme().ink;
    context.lineWidth = members.length > 2 ? 1 : 2;
    context.beginPath();
    for (const member of members) {
      traceSymbol(context, 0, this.x[member], this.y[member], members.length > 2 ? radius : radius + 3.5);
    }
    if (edge) this.#traceEdge(context, edge);
    context.stroke();
  }

  /** How much of each axis of the space is in view. */
  #paintAxes(context, height) {
    const { space, frame } = this.panel.player.tour;
    const [size, x, y] = [40, 78, height - 58];
    context.strokeStyle = theme().rule;
    context.beginPath();
    traceSymbol(context, 0, x, y, size);
    context.stroke();
    context.font = font(10);
    context.textBaseline = "middle";
    context.fillStyle = theme().muted;
    context.strokeStyle = theme().faint;
    space.axes.forEach((name, axis) => {
      const [across, down] = [frame[0][axis] * size, -frame[1][axis] * size];
      context.beginPath();
      context.moveTo(x, y);
      context.lineTo(x + across, y + down);
      context.stroke();
      if (Math.hypot(across, down) < 0.45 * size) return;
      context.textAlign = across < 0 ? "right" : "left";
      context.fillText(fitText(context, name, 70 + Math.min(0, across)), x + 1.1 * across, y + 1.15 * down);
    });
  }

  #nearest([atX, atY]) {
    let [best, least] = [-1, REACH ** 2];
    this.x?.forEach((x, member) => {
      const squared = (x - atX) ** 2 + (this.y[member] - atY) ** 2;
      if (squared < least) [best, least] = [member, squared];
    });
    return best;
  }

  #press(event) {
    if (event.button) return;
    const at = this.surface.locate(event);
    this.#drag = { from: at, to: at, box: event.shiftKey, moved: false, member: this.#nearest(at) };
    this.surface.canvas.setPointerCapture(event.pointerId);
  }

  #move(event) {
    const at = this.surface.locate(event);
    const drag = this.#drag;
    if (!drag) {
      const member = this.#nearest(at);
      this.surface.canvas.style.cursor = member < 0 ? "" : "pointer";
      this.explorer.highlight(member < 0 ? [] : [member]);
      if (member >= 0) showTooltip(event, this.panel.describe(member));
      return;
    }
    const [across, down] = [at[0] - drag.to[0], at[1] - drag.to[1]];
    if (!drag.moved && Math.hypot(across, down) < 4) return;
    const { player } = this.panel;
    if (player.tour && !drag.box) {
      if (!drag.moved) player.grab();
      player.drag(across / 150, -down / 150);
    } else if (!drag.box && this.#view.zoom > 1) {
      this.#view.x += across;
      this.#view.y += down;
    }
    Object.assign(drag, { to: at, moved: true });
    hideTooltip();
    this.surface.invalidate();
  }

  #release() {
    if (!this.#drag) return;
    const { from, to, box, moved, member } = this.#drag;
    this.#endDrag();
    if (!moved && member >= 0) this.explorer.toggle(member);
    if (moved && box) {
      const inside = (value, axis) => (value - from[axis]) * (value - to[axis]) <= 0;
      this.explorer.leaveOut(
        [...this.x.keys()].filter((at) => inside(this.x[at], 0) && inside(this.y[at], 1)),
      );
    }
  }

  #endDrag() {
    this.#drag = null;
    this.surface.invalidate();
  }

  /** A plain wheel still scrolls the page. A pinch arrives as a wheel with Ctrl. */
  #wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoom(Math.exp(-clamp(event.deltaY, -30, 30) / 100), this.surface.locate(event));
  }
}
