// The picture: links, trees, names, titles and scales.

import { clamp, fitText, font, theme } from "../common.js";
import { Course, lineWidth, linkRuns, Paths, pooled, traceBranches } from "./shapes.js";
import { NAMED_PITCH, PAD } from "./view.js";

/** No gap has more lines than this, which bounds the time of a frame. */
export const MOST_LINES = 1500;

/** A number stands for a colour of the theme's palette, and a name of the theme for that colour. */
export function colorOf(color) {
  return typeof color === "number" ? theme().palette[color] : (theme()[color] ?? color);
}

export function clipToTrees(context, view) {
  context.beginPath();
  context.rect(0, view.top, view.width, view.bottom - view.top);
  context.clip();
}

export function paintScene(context, view, gaps, look) {
  context.save();
  clipToTrees(context, view);
  gaps.forEach((links, at) => {
    paintLinks(context, view, new Course(view.columns[at], view.columns[at + 1], look.curved), links, look);
  });
  for (const column of view.columns) {
    paintNames(context, view, column, look);
    paintTree(context, view, column, look);
  }
  context.restore();
  for (const column of view.columns) paintNotes(context, view, column);
}

function paintLinks(context, view, course, links, look) {
  const { left, right } = course;
  const strays = (at) => Number(links.comparable && !links.inOrder[at]);
  const runs = linkRuns(view, course, links, (link, at) => 2 * (links.color[link] + 1) + strays(at));
  const pitch = Math.min(left.pitch, right.pitch, (left.pitch * left.tree.leaves) / links.count);
  const apart =
    runs.reduce((sum, run) => sum + run.count, 0) <= MOST_LINES && left.pitch > 2 && right.pitch > 2;
  context.save();
  context.lineWidth = apart ? lineWidth(pitch) : 0.8;
  for (const run of pooled(runs, MOST_LINES).sort((a, b) => (a.kind % 2) - (b.kind % 2))) {
    const [color, stray] = [look.palette[(run.kind >> 1) - 1], run.kind % 2];
    context.strokeStyle = context.fillStyle = colorOf(color ?? (stray && !look.chosen ? "ink" : "muted"));
    const wide = run.high0 - run.low0 > 1 || run.high1 - run.low1 > 1;
    if (wide && (!apart || (color !== undefined && links.comparable))) {
      context.globalAlpha = apart ? 0.13 : stray ? 0.75 : 0.36;
      context.beginPath();
      course.ribbon(context, run.low0, run.low1, run.high0, run.high1);
      context.fill();
    }
    context.beginPath();
    if (apart) {
      context.globalAlpha = stray || (color !== undefined && links.comparable) ? 1 : 0.6;
      for (const link of links.order.subarray(run.first, run.first + run.count)) {
        course.line(
          context,
          left.y(left.tree.start[links.left[link]]),
          right.y(right.tree.start[links.right[link]]),
        );
      }
    } else if (!wide) {
      context.globalAlpha = (stray ? 0.8 : 0.45) * clamp(run.count * pitch, 0.03, 1) ** 0.6;
      course.line(context, run.low0, run.low1);
    }
    context.stroke();
  }
  context.restore();
}

function paintTree(context, view, column, look) {
  const { tree } = column;
  const [solid, pale, dashed, dots] = [new Paths(), new Paths(), new Path2D(), new Path2D()];
  const width = lineWidth(column.pitch);
  traceBranches(view, column, (node, part) => {
    if (part === "twig" || !tree.linked[node]) return pale.at(tree.color[node]);
    if (part === "bar" || !tree.distinct[node] || tree.size[node] * column.pitch < 6)
      return solid.at(tree.color[node]);
    if (column.pitch > 3) {
      dots.moveTo(column.x(tree.depth[node]), column.y(tree.center[node]));
      dots.arc(column.x(tree.depth[node]), column.y(tree.center[node]), 1.5 * width, 0, 2 * Math.PI);
    }
    return dashed;
  });
  context.save();
  context.lineWidth = width;
  context.lineCap = "square";
  for (const paths of [pale, solid]) {
    context.globalAlpha = paths === pale ? 0.4 : 1;
    for (const [color, path] of paths) {
      context.strokeStyle = colorOf(look.palette[color] ?? "ink");
      context.stroke(path);
    }
  }
  context.strokeStyle = context.fillStyle = colorOf(look.mark);
  context.lineCap = "butt";
  context.setLineDash([2.4 * width, 1.4 * width]);
  context.stroke(dashed);
  context.fill(dots);
  context.restore();
}

/** The names in view, flush with the links, and dotted lines that lead to them from the tips. */
function paintNames(context, view, column, look) {
  const { tree, facing } = column;
  if (column.pitch < NAMED_PITCH) return;
  const step = Math.ceil((1.1 * column.nameSize) / column.pitch);
  const first = Math.max(0, step * Math.floor(column.placeAt(view.top) / step)) + (step >> 1);
  const last = Math.min(tree.leaves - 1, column.placeAt(view.bottom) + 1);
  const guides = new Path2D();
  for (let place = first; place <= last; place += step) {
    const [leaf, y] = [tree.order[place], column.y(place)];
    if (step > 1 && y + column.nameSize / 2 > view.bottom) break;
    const chosen = look.chosen ? look.palette[tree.color[leaf]] : undefined;
    context.fillStyle = colorOf(chosen ?? (tree.linked[leaf] ? "ink" : "faint"));
    const from = column.outlet - (PAD + paintName(context, column, leaf) + 3) * facing;
    const tip = column.x(tree.depth[leaf]) + 3 * facing;
    for (const start of [
      (from - tip) * facing > 4 && from,
      column.inlet > 20 && facing > 0 && column.inlet,
    ]) {
      if (start === false) continue;
      guides.moveTo(start, y);
      guides.lineTo(tip, y);
    }
  }
  context.save();
  context.strokeStyle = theme().faint;
  context.lineWidth = 0.7;
  context.setLineDash([1, 3]);
  context.stroke(guides);
  context.restore();
}

/** One name in the current fill colour. Returns its width. */
export function paintName(context, column, leaf) {
  const room = Math.abs(column.outlet - column.tips) - 2 * PAD;
  if (room < 12) return 0;
  context.font = font(column.nameSize);
  context.textAlign = column.facing > 0 ? "right" : "left";
  context.textBaseline = "middle";
  const text = fitText(context, column.tree.labels[leaf], room + 1);
  context.fillText(text, column.outlet - PAD * column.facing, column.y(column.tree.start[leaf]));
  return context.measureText(text).width;
}

function paintNotes(context, view, column) {
  const { title, scale, scaled } = column.tree;
  context.textAlign = "center";
  context.textBaseline = "middle";
  context.font = font(14, 600);
  context.fillStyle = theme().ink;
  const heading = fitText(context, title, Math.abs(column.outlet - column.root));
  context.fillText(heading, (column.root + column.outlet) / 2, view.top - 16);
  if (!scaled) return;
  const y = Math.round(view.bottom) + 5;
  context.font = font(11);
  context.fillStyle = theme().muted;
  context.fillRect(column.root, y, column.tips - column.root, 1);
  let taken = -Infinity;
  for (const [depth, text] of scale.ticks.toSorted((a, b) => column.x(a[0]) - column.x(b[0]))) {
    const half = context.measureText(text).width / 2;
    const x = clamp(column.x(depth), half, view.width - half);
    context.fillRect(column.x(depth) - 0.5, y, 1, 4);
    if (x - half < taken + 6) continue;
    context.fillText(text, x, y + 12);
    taken = x + half;
  }
  context.fillText(scale.label, (column.root + column.tips) / 2, y + 26);
}
