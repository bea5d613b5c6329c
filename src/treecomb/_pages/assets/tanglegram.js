// The interactive tanglegram: its state, and what each control does to it.

import {
  counted,
  csvText,
  download,
  element,
  hideTooltip,
  pageData,
  Surface,
  showTooltip,
  theme,
} from "./common.js";
import { Links } from "./tanglegram/links.js";
import { clipToTrees, colorOf, paintScene } from "./tanglegram/painting.js";
import { Search } from "./tanglegram/search.js";
import { Trace } from "./tanglegram/tracing.js";
import { Tree } from "./tanglegram/tree.js";
import { View } from "./tanglegram/view.js";

const data = pageData();
const byId = (id) => document.getElementById(id);
const stage = byId("stage");

const trees = data.trees.map((tree) => new Tree(tree));
const gaps = data.gaps.map((links, at) => new Links(links, trees[at], trees[at + 1]));
const crossings = () => gaps.reduce((sum, links) => sum + links.crossings, 0);
const crossingsAtFirst = crossings();
const search = new Search(trees);
export const view = new View(trees, data);

/** The flips so far; the traces under the pointer and of the chosen leaf; the search's matches. */
const flips = [];
let [hovered, pinned] = [null, null];
let [matches, shownMatch] = [[], 0];

// A Surface goes under those made before it.
const overlay = new Surface(stage, (context, width, height) => {
  view.resize(width, height);
  paintMatches(context);
  (hovered ?? pinned)?.paint(context, view, data.curved);
});
const picture = new Surface(stage, (context, width, height) => {
  view.resize(width, height);
  context.fillStyle = theme().surface;
  context.fillRect(0, 0, width, height);
  paintScene(context, view, gaps, data);
  paintLegend();
});

function paintMatches(context) {
  context.save();
  clipToTrees(context, view);
  context.fillStyle = theme().accent;
  for (const { side, node } of matches) {
    const column = view.columns[side];
    const y = column.y(column.tree.start[node]);
    if (y > view.top && y < view.bottom) context.fillRect(column.outlet - 2, y - 2, 4, 4);
  }
  context.restore();
}

let legendTheme = null;
function paintLegend() {
  if (legendTheme === theme()) return;
  legendTheme = theme();
  const entries = data.legend.map(({ text, colors, dashed }) => {
    const swatches = colors.map((color) => element("span", { style: `color: ${colorOf(color)}` }));
    return element(
      "li",
      {},
      element("span", { className: dashed ? "sample dashed" : "sample" }, ...swatches),
      text,
    );
  });
  byId("legend").replaceChildren(...entries);
}

function redraw() {
  picture.invalidate();
  overlay.invalidate();
}

function showStatus() {
  const change = crossings() - crossingsAtFirst;
  const size = Math.abs(change).toLocaleString("en");
  const comparison = change ? `${size} ${change > 0 ? "more than" : "fewer than"}` : "as many as";
  const entanglement =
    gaps.length > 1 ? "" : ` · entanglement ${Number(gaps[0].entanglement(data).toPrecision(3))}`;
  byId("status").textContent = flips.length
    ? `${counted(crossings(), "crossing")} (${comparison} at first)${entanglement}`
    : data.caption;
  byId("undo").disabled = byId("reset").disabled = !flips.length;
}

/** Make the flips, or take them back, which is the same. */
function turn(moves) {
  for (const { side, node, whole } of moves) trees[side].flip(node, whole);
  for (const tree of trees) tree.layOut();
  for (const links of gaps) links.measure();
  showStatus();
  redraw();
}

function flip(move) {
  const last = flips.at(-1);
  if (last?.side === move.side && last.node === move.node && last.whole === move.whole) flips.pop();
  else flips.push(move);
  turn([move]);
}

/** Keep a leaf traced, and move the other trees so that its partners are level with it. */
function pin(target) {
  pinned = target && new Trace(trees, gaps, target);
  redraw();
  if (!target) return;
  const y = view.columns[target.side].y(trees[target.side].start[target.node]);
  view.columns.forEach((column, side) => {
    const leaves = pinned.leavesOf(side);
    if (leaves.length) view.moveBy(y - column.y(column.tree.start[leaves[leaves.length >> 1]]), [column]);
  });
}

function showMatch(index) {
  shownMatch = (index + matches.length) % matches.length || 0;
  const match = matches[shownMatch];
  const nothing = byId("search").value.trim() && "no match";
  byId("matches").textContent = match
    ? `${shownMatch + 1} of ${matches.length.toLocaleString("en")}`
    : nothing;
  if (match) {
    const column = view.columns[match.side];
    view.zoomToRead(column);
    view.moveBy((view.top + view.bottom) / 2 - column.y(column.tree.start[match.node]));
  }
  hover(null);
  pin(match ?? null);
}

function hover(target, event) {
  if (target?.side !== hovered?.side || target?.node !== hovered?.node) {
    hovered = target && new Trace(trees, gaps, target);
    overlay.invalidate();
  }
  stage.classList.toggle("pointing", Boolean(target));
  if (hovered) showTooltip(event, hovered.describe());
  else hideTooltip();
}

function changeView(change) {
  change();
  hover(null);
  redraw();
}

const targetOf = (event) => view.locate(...picture.locate(event));
const zoom = (factor, y) => changeView(() => view.zoomBy(factor, y));
const move = (pixels, columns) => changeView(() => view.moveBy(pixels, columns));

/** The pointers that are down, by their heights. One drags and two pinch. */
const pointers = new Map();
let drag = null;

stage.addEventListener("pointerdown", (event) => {
  if (event.button) return;
  const [x, y] = picture.locate(event);
  pointers.set(event.pointerId, y);
  drag = { columns: view.columnsAt(x), moved: pointers.size > 1 };
  stage.setPointerCapture(event.pointerId);
});
stage.addEventListener("pointermove", (event) => {
  if (!pointers.has(event.pointerId)) return hover(targetOf(event), event);
  const [y, before] = [picture.locate(event)[1], pointers.get(event.pointerId)];
  drag.moved ||= Math.abs(y - before) > 3;
  if (!drag.moved) return;
  const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
  pointers.set(event.pointerId, y);
  if (other === undefined) move(y - before, drag.columns);
  else zoom((Math.abs(y - other) + 20) / (Math.abs(before - other) + 20), other);
});
stage.addEventListener("pointerup", (event) => {
  if (!pointers.delete(event.pointerId) || drag.moved) return;
  const target = targetOf(event);
  if (target && target.node >= trees[target.side].leaves) flip({ ...target, whole: event.shiftKey });
  else pin(target);
});
stage.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
stage.addEventListener("pointerleave", () => hover(null));
stage.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    const pixels = (event.deltaY || event.deltaX) * (event.deltaMode ? 30 : 1);
    if (event.shiftKey) move(-pixels);
    else zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 300)), picture.locate(event)[1]);
  },
  { passive: false },
);

const buttons = {
  "zoom-in": () => zoom(2),
  "zoom-out": () => zoom(0.5),
  fit: () => zoom(0),
  undo: () => turn(flips.splice(-1)),
  reset: () => turn(flips.splice(0)),
  "save-trees": () => download("trees.nwk", trees.map((tree) => `${tree.toNewick()}\n`).join("")),
  "save-orders": () => download("orders.csv", csvText(orderTable()), "text/csv"),
  "save-picture": () => picture.canvas.toBlob((blob) => download("tanglegram.png", blob)),
};
for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener("click", action);

function orderTable() {
  const header = trees.length === 2 ? ["left", "right"] : trees.map((_, at) => `tree ${at + 1}`);
  const row = (_, place) => trees.map((tree) => tree.labels[tree.order[place]] ?? "");
  return [header, ...Array.from({ length: view.mostLeaves }, row)];
}

const keys = {
  "+": buttons["zoom-in"],
  "=": buttons["zoom-in"],
  "-": buttons["zoom-out"],
  0: buttons.fit,
  "/": () => byId("search").select(),
  ArrowUp: () => move(60),
  ArrowDown: () => move(-60),
  PageUp: () => move(0.9 * view.span),
  PageDown: () => move(-0.9 * view.span),
  Escape: () => pin(null),
};
addEventListener("keydown", (event) => {
  const action = event.ctrlKey || event.metaKey ? event.key === "z" && buttons.undo : keys[event.key];
  if (!action || event.target === byId("search")) return;
  event.preventDefault();
  action();
});

byId("search").addEventListener("input", (event) => {
  matches = search.find(event.target.value);
  showMatch(0);
});
byId("search").addEventListener("keydown", (event) => {
  if (event.key === "Enter") showMatch(shownMatch + (event.shiftKey ? -1 : 1));
});
byId("to-scale").addEventListener("change", (event) => {
  for (const tree of trees) tree.setScaled(event.target.checked);
  redraw();
});

byId("scaling").hidden = !trees.some((tree) => tree.scaled);
byId("title").textContent = data.title;
showStatus();
