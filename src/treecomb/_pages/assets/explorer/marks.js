// Colours, symbols and numbers, as all views show them.

import { clamp, element, Surface, theme } from "../common.js";

/** When the colours run out they start again on the next symbol: a disc, then polygons as [corners, turn]. */
const POLYGONS = [null, [4, 0.5], [3, 0], [4, 0], [3, 0.5]];
const GLYPHS = "●■▲◆▼";

export function colorOf(number) {
  const { palette } = theme();
  return palette[number % palette.length];
}

function symbolOf(number) {
  return Math.floor(number / theme().palette.length) % POLYGONS.length;
}

/** Add the symbol of a colour number to the current path. */
export function traceSymbol(context, number, x, y, radius) {
  const polygon = POLYGONS[symbolOf(number)];
  if (!polygon) {
    context.moveTo(x + radius, y);
    context.arc(x, y, radius, 0, 2 * Math.PI);
    return;
  }
  const [corners, turn] = polygon;
  for (let corner = 0; corner <= corners; corner++) {
    const angle = (2 * Math.PI * (corner + turn)) / corners;
    context[corner ? "lineTo" : "moveTo"](
      x + 1.3 * radius * Math.sin(angle),
      y - 1.3 * radius * Math.cos(angle),
    );
  }
}

export function swatch(number) {
  const made = element("span", { ariaHidden: "true" }, GLYPHS[symbolOf(number)]);
  made.style.color = colorOf(number);
  return made;
}

/** Four significant digits. */
export function figure(value) {
  const rounded = Number(value.toPrecision(4));
  return rounded && (rounded < 1e-3 || rounded >= 1e6) ? rounded.toExponential() : String(rounded);
}

/** Draw round values from `least` to `most` to the left of `left`, with a faint line across to `right`. */
export function drawScale(context, [least, most], toY, left, right) {
  const rough = (most - least) / clamp((toY(least) - toY(most)) / 20, 2, 5);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  context.textAlign = "right";
  context.textBaseline = "middle";
  for (let tick = Math.ceil(least / step); tick * step <= most; tick++) {
    const y = Math.round(toY(tick * step));
    context.fillStyle = theme().muted;
    context.fillText(figure(tick * step), left - 5, y);
    context.fillStyle = theme().page;
    context.fillRect(left, y, right - left, 1);
  }
}

/** A surface over the one that the holder gets next, for marks that change while the picture stays. */
export function overlay(holder, paint) {
  const surface = new Surface(holder, paint);
  surface.canvas.className = "overlay";
  return surface;
}

/** Stroke the items one colour at a time; `trace(item)` adds an item to the path. */
export function strokeByColor(context, items, color, trace) {
  const batches = new Map();
  for (const item of items) {
    const key = color(item);
    if (!batches.has(key)) batches.set(key, []);
    batches.get(key).push(item);
  }
  for (const [key, batch] of batches) {
    context.beginPath();
    for (const item of batch) trace(item);
    context.strokeStyle = key;
    context.stroke();
  }
}
