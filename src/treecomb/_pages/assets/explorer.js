// The cluster explorer: the settings that both panels share, and the controls that change them.

import { clamp, element, grouped, hideTooltip, pageData } from "./common.js";
import { distanceMatrix } from "./explorer/distances.js";
import { Panel } from "./explorer/panel.js";
import { change } from "./explorer/partitions.js";
import { Ranking } from "./explorer/ranking.js";

const CHIPS = 12;
const byId = (id) => document.getElementById(id);

/** The numbers of clusters that the slider stops at. Past 50 the steps grow, so that a hand can hit the few. */
function sliderStops(most) {
  const stops = [];
  for (let k = 1; k < most; k = k < 50 ? k + 1 : Math.round(1.1 * k)) stops.push(k);
  return [...stops, most];
}

class Explorer {
  /** The observations that the user has chosen to leave out. At least two others always remain. */
  omitted;
  highlighted = { members: [] };
  #ranked = 0;
  #stops = [];
  /** What the right panel goes back to when it stops following the left. */
  #otherMethod;

  constructor(data) {
    this.data = data;
    this.matrix = distanceMatrix(data);
    this.k = data.k;
    this.omitted = new Set(data.omitted);
    this.#otherMethod = data.methods.find((method) => method !== data.shown[0]);
    for (const column of data.classes) {
      column.groups = column.levels.map(() => []);
      for (const [member, code] of column.codes.entries()) column.groups[code].push(member);
    }
    this.panels = [data.shown[0], data.shown.at(-1)].map((method) => {
      const root = byId("panel").content.firstElementChild.cloneNode(true);
      byId("influence").before(root);
      return new Panel(root, this, method);
    });
    this.ranking = new Ranking(byId("influence"), this);
    this.#fillControls();
    this.#listen();
    this.update();
  }

  update() {
    const everyone = [...this.data.labels.keys()];
    const rest = everyone.filter((member) => !this.omitted.has(member));
    const [left, right] = this.panels;
    this.k = clamp(this.k, 1, rest.length);
    this.classes = this.data.classes[byId("color").selectedIndex - 1];
    this.showNames = byId("names").checked;
    left.update(this.#withAndWithout ? everyone : rest, this.k);
    right.update(rest, this.k, left);
    const { method, members } = this.panels[this.#ranked];
    this.ranking.request(method, members, this.k);
    byId("ranked-what").textContent = `${method} linkage, k = ${this.k}`;
    this.showAgreement();
    this.#showSettings(rest.length);
  }

  showAgreement() {
    const [left, right] = this.panels;
    byId("agreement").textContent = (1 - change(left.partition, right.partition)).toFixed(3);
  }

  setClusters(k) {
    this.k = k;
    this.update();
  }

  methodChanged(panel) {
    if (this.#withAndWithout) for (const each of this.panels) each.methods.value = panel.methods.value;
    this.update();
  }

  leaveOut(members) {
    const omitted = new Set([...this.omitted, ...members]);
    if (this.matrix.n - omitted.size < 2) this.#tell("At least two observations must stay.");
    else this.#setOmitted(omitted);
  }

  toggle(member) {
    if (this.omitted.has(member))
      this.#setOmitted(new Set([...this.omitted].filter((each) => each !== member)));
    else this.leaveOut([member]);
  }

  /** Mark observations, and perhaps an edge, in every view. */
  highlight(members, edge) {
    if (!members.length) hideTooltip();
    if (edge === this.highlighted.edge && String(members) === String(this.highlighted.members)) return;
    this.highlighted = { members, edge };
    for (const panel of this.panels) panel.showHighlight();
  }

  get #withAndWithout() {
    return byId("compare").value === "omission";
  }

  #setOmitted(omitted) {
    this.omitted = omitted;
    this.highlight([]);
    this.update();
  }

  #tell(message) {
    byId("hint").textContent = message;
  }

  #fillControls() {
    const { labels, classes, summary, colorByClass, shown } = this.data;
    byId("title").textContent = document.title;
    Object.assign(byId("summary"), { textContent: summary, title: summary });
    byId("compare").value = shown.length === 1 ? "omission" : "methods";
    byId("color").append(...classes.map(({ name }) => element("option", {}, name)));
    byId("color").selectedIndex = colorByClass ? 1 : 0;
    byId("color").disabled = !classes.length;
    byId("names").checked = labels.length <= 100;
    byId("labels").append(...labels.map((value) => element("option", { value })));
  }

  #listen() {
    const on = (id, type, action) => byId(id).addEventListener(type, ({ target }) => action(target));
    on("k-slider", "input", (slider) => this.setClusters(this.#stops[slider.valueAsNumber - 1]));
    on("k", "change", (box) => this.setClusters(Math.round(box.valueAsNumber) || this.k));
    on("fewer", "click", () => this.setClusters(this.k - 1));
    on("more", "click", () => this.setClusters(this.k + 1));
    on("color", "change", () => this.update());
    on("names", "change", () => this.update());
    on("restore", "click", () => this.#setOmitted(new Set()));
    on("compare", "change", () => {
      const [left, right] = this.panels.map(({ methods }) => methods);
      if (this.#withAndWithout) [this.#otherMethod, right.value] = [right.value, left.value];
      else right.value = this.#otherMethod;
      this.update();
    });
    on("find", "input", (box) => this.highlight(this.#named(box.value)));
    byId("find").addEventListener("keydown", ({ key, target }) => {
      if (key !== "Enter") return;
      const members = this.#named(target.value);
      if (!members.length) return this.#tell(`No observation is named “${target.value}”.`);
      target.value = "";
      this.leaveOut(members);
    });
    const sides = [...byId("ranked").children];
    on("ranked", "click", (chosen) => {
      this.#ranked = Math.max(0, sides.indexOf(chosen));
      for (const [side, button] of sides.entries()) button.ariaPressed = String(side === this.#ranked);
      this.update();
    });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.update());
  }

  #named(text) {
    const { labels } = this.data;
    return [...labels.keys()].filter((member) => labels[member].normalize() === text.normalize());
  }

  #showSettings(most) {
    this.#stops = sliderStops(most);
    Object.assign(byId("k-slider"), {
      max: this.#stops.length,
      value: this.#stops.findIndex((stop) => stop >= this.k) + 1,
      ariaValueText: String(this.k),
    });
    Object.assign(byId("k"), { max: most, value: this.k });
    byId("fewer").disabled = this.k === 1;
    byId("more").disabled = this.k === most;
    byId("restore").hidden = !this.omitted.size;
    const chips = [...this.omitted].slice(-CHIPS).map((member) => {
      const name = this.data.labels[member];
      const properties = { type: "button", title: `Put ${name} back`, onclick: () => this.toggle(member) };
      return element("button", properties, name);
    });
    byId("omitted").replaceChildren(...chips);
    const unlisted = this.omitted.size - chips.length;
    if (!this.omitted.size) this.#tell("Click a point to leave it out, or Shift-drag a box round several.");
    else this.#tell(unlisted ? `and ${grouped(unlisted)} more` : "");
  }
}

export const explorer = new Explorer(pageData());
