// What all pages share. Text from the data reaches the document only through element() and textContent.

const TYPED_ARRAYS = {
  float64: Float64Array,
  float32: Float32Array,
  int32: Int32Array,
  uint32: Uint32Array,
  uint16: Uint16Array,
  uint8: Uint8Array,
};

/** The data that Python embedded, with its NumPy arrays as flat typed arrays. */
export function pageData() {
  return JSON.parse(document.getElementById("page-data").textContent, (_, value) => {
    if (!value?.$array) return value;
    const text = atob(value.base64);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    return new TYPED_ARRAYS[value.$array](bytes.buffer);
  });
}

/** A new element with the given properties. Children that are strings become text, never markup. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function clamp(value, least, most) {
  return Math.min(most, Math.max(least, value));
}

/** "1,200". */
export const grouped = new Intl.NumberFormat("en").format;

/** "1 leaf", "1,200 leaves". */
export function counted(count, one, many = `${one}s`) {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

const darkMode = matchMedia("(prefers-color-scheme: dark)");
let colors = null;
darkMode.addEventListener("change", () => {
  colors = null;
});

/** The style sheet's colours, for canvases: page, surface, ink, muted, faint, rule, accent, wash, alert, palette. */
export function theme() {
  if (!colors) {
    const style = getComputedStyle(document.documentElement);
    const read = (name) => style.getPropertyValue(`--${name}`).trim();
    const names = ["page", "surface", "ink", "muted", "faint", "rule", "accent", "wash", "alert"];
    colors = Object.fromEntries(names.map((name) => [name, read(name)]));
    colors.palette = read("palette").split(/\s+/);
  }
  return colors;
}

/** A canvas font of the given size in pixels, in the page's typeface. */
export function font(size, weight = 400) {
  return `${weight} ${size}px system-ui, sans-serif`;
}

/** The text, cut short with an ellipsis if it is wider than `width` in the context's font. */
export function fitText(context, text, width) {
  if (context.measureText(text).width <= width) return text;
  const letters = Array.from(text);
  const shortened = (count) => `${letters.slice(0, count).join("")}…`;
  let [fits, tooMany] = [0, letters.length];
  while (tooMany - fits > 1) {
    const middle = (fits + tooMany) >> 1;
    if (context.measureText(shortened(middle)).width <= width) fits = middle;
    else tooMany = middle;
  }
  return shortened(fits);
}

/**
 * A canvas that fills its holder and stays sharp at any pixel density.
 *
 * `paint(context, width, height)` works in CSS pixels on a cleared canvas. It runs at most once a frame: after
 * `invalidate()`, a resize or a change of theme.
 */
export class Surface {
  #paint;
  #frame = 0;

  constructor(holder, paint) {
    this.#paint = paint;
    this.canvas = element("canvas");
    this.width = 0;
    this.height = 0;
    holder.classList.add("surface");
    holder.prepend(this.canvas);
    new ResizeObserver(() => this.draw()).observe(holder);
    darkMode.addEventListener("change", () => this.invalidate());
    addEventListener("resize", () => this.invalidate());
  }

  invalidate() {
    this.#frame ||= requestAnimationFrame(() => this.draw());
  }

  /** Paint now. */
  draw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    const { canvas } = this;
    [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
    if (!this.width || !this.height) return;
    const [across, down] = [this.width, this.height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
    const context = canvas.getContext("2d");
    context.clearRect(0, 0, across, down);
    context.save();
    context.scale(across / this.width, down / this.height);
    this.#paint(context, this.width, this.height);
    context.restore();
  }

  /** Where a pointer event is, as [x, y] in the coordinates of `paint`. */
  locate(event) {
    const box = this.canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }
}

let tooltip = null;

/** Show lines of text beside the pointer, the first in bold, inside the window. */
export function showTooltip(event, lines) {
  tooltip ??= document.body.appendChild(element("div", { className: "tooltip", role: "tooltip" }));
  tooltip.replaceChildren(...lines.map((line) => element("div", {}, line)));
  tooltip.hidden = false;
  const beside = (at, size, room) => Math.max(0, at + 14 + size < room ? at + 14 : at - 10 - size);
  const x = beside(event.clientX, tooltip.offsetWidth, document.documentElement.clientWidth);
  const y = beside(event.clientY, tooltip.offsetHeight, document.documentElement.clientHeight);
  tooltip.style.transform = `translate(${x}px, ${y}px)`;
}

export function hideTooltip() {
  if (tooltip) tooltip.hidden = true;
}

/** Offer text or a Blob as a file. */
export function download(name, content, type = "text/plain") {
  const href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** As in the library's writer, whose reader takes the guard off again. */
const FORMULA = /^'*(?:[=@\t\r]|[+-](?!(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?$))/;

/** Rows of cells as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvText(rows) {
  const cell = (value) => {
    let text = String(value);
    if (FORMULA.test(text)) text = `'${text}`;
    return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return rows.map((row) => `${row.map(cell).join(",")}\n`).join("");
}
