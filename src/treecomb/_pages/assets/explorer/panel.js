// One clustering: a method on some observations, with its map or tour, its dendrogram and its edge lengths.

import { counted, csvText, download, element, grouped } from "../common.js";
import { Dendrogram } from "./dendrogram.js";
import { Hierarchy } from "./hierarchy.js";
import { Lengths } from "./lengths.js";
import { linkage } from "./linkage.js";
import { swatch } from "./marks.js";
import { change, components, matchColors } from "./partitions.js";
import { project } from "./planes.js";
import { Player } from "./player.js";
import { Scatter } from "./scatter.js";
import { modifiedTree, spanningTree } from "./spanning.js";

const IN_LEGEND = 30;

export class Panel {
  /** The brushed edges. While there are any, the partition is what they leave of the minimum spanning tree. */
  cut = new Set();

  constructor(root, explorer, method) {
    this.explorer = explorer;
    this.find = (name) => root.querySelector(`.${name}`);
    this.methods = this.find("method");
    this.methods.append(...explorer.data.methods.map((name) => element("option", { value: name }, name)));
    this.methods.value = method;
    this.methods.addEventListener("change", () => explorer.methodChanged(this));
    this.scatter = new Scatter(this.find("scatter"), this);
    this.dendrogram = new Dendrogram(this.find("dendrogram"), this);
    this.lengths = new Lengths(this.find("lengths"), this);
    this.player = new Player(root, this);
    const actions = {
      export: () => this.#export(),
      mend: () => this.brush(new Set()),
      "zoom-in": () => this.scatter.zoom(1.6),
      "zoom-out": () => this.scatter.zoom(1 / 1.6),
      fit: () => this.scatter.fit(),
    };
    for (const [name, action] of Object.entries(actions)) this.find(name).addEventListener("click", action);
  }

  /** Cluster the members into k, redoing only what has changed. Colours follow those of `leader`, if given. */
  update(members, k, leader) {
    const { matrix } = this.explorer;
    const method = this.methods.value;
    const otherMembers = String(members) !== String(this.members);
    if (otherMembers) this.tree = leader?.members === members ? leader.tree : spanningTree(matrix, members);
    if (otherMembers || method !== this.method) {
      this.hierarchy = new Hierarchy(matrix.n, members, linkage(matrix, members, method));
    }
    if (otherMembers || method !== this.method || k !== this.k) this.cut = new Set();
    Object.assign(this, { members, method, k });
    this.uncut = this.hierarchy.cut(k);
    if (leader)
      this.uncut.colors = matchColors(this.uncut.partition, leader.uncut.partition, leader.uncut.colors);
    this.#divide(this.cut);
  }

  #divide(edges) {
    const { members, explorer } = this;
    const { matrix } = explorer;
    this.cut = edges;
    if (this.cut.size) {
      const within = this.tree.filter((edge) => !this.cut.has(edge));
      this.partition = components(matrix.n, members, within);
      this.colors = matchColors(this.partition, this.uncut.partition, this.uncut.colors);
      this.edges = { within, between: [...this.cut] };
    } else {
      Object.assign(this, this.uncut);
      this.edges = modifiedTree(matrix, this.tree, this.partition);
    }
    this.#showState();
    this.#showLegend();
    this.player.refresh();
    for (const view of [this.scatter, this.dendrogram, this.lengths]) view.surface.invalidate();
  }

  brush(edges) {
    this.#divide(edges);
    this.explorer.showAgreement();
  }

  showHighlight() {
    for (const surface of [this.scatter.overlay, this.dendrogram.overlay, this.lengths.surface])
      surface.invalidate();
  }

  projection() {
    const { tour } = this.player;
    return tour ? project(tour.space, tour.frame) : this.explorer.data.map;
  }

  clusterColor(member) {
    return this.colors[this.partition.cluster[member]];
  }

  pointColor(member) {
    return this.explorer.classes?.codes[member] ?? this.clusterColor(member);
  }

  /** The lines of an observation's tooltip. */
  describe(member) {
    const { data, omitted } = this.explorer;
    const id = this.partition.cluster[member];
    return [
      data.labels[member],
      id < 0 ? "Left out" : `Cluster ${id}, ${counted(this.partition.groups[id].length, "observation")}`,
      ...data.classes.map(({ name, levels, codes }) => `${name}: ${levels[codes[member]]}`),
      omitted.has(member) ? "Click to put it back" : "Click to leave it out",
    ];
  }

  #showState() {
    const absent = this.explorer.matrix.n - this.members.length;
    const { classes, omitted, data } = this.explorer;
    const names = [...omitted].map((member) => data.labels[member]).join(", ");
    const without = names.length <= 30 ? names : counted(absent, "observation");
    this.find("scope").textContent = absent ? `without ${without}` : "all observations";
    this.find("mend").hidden = !this.cut.size;
    this.find("brushed").textContent = this.cut.size
      ? `${counted(this.cut.size, "edge")} cut: the map shows the ${this.cut.size + 1} pieces`
      : "Drag to cut. Bold bars join clusters.";
    const match = classes && 1 - change(this.partition, { cluster: classes.codes, groups: classes.groups });
    this.find("match").textContent = classes ? `adjusted Rand with ${classes.name}: ${match.toFixed(3)}` : "";
  }

  #showLegend() {
    const { explorer } = this;
    const { classes } = explorer;
    const entries = (classes ?? this.partition).groups.map((members, id) => ({ members, id }));
    entries.sort((one, other) => other.members.length - one.members.length);
    const keys = entries.slice(0, IN_LEGEND).map(({ members, id }) =>
      element(
        "li",
        {
          title: `${classes ? classes.levels[id] : `Cluster ${id}`}: ${counted(members.length, "observation")}`,
          onpointerenter: () => explorer.highlight(members),
          onpointerleave: () => explorer.highlight([]),
        },
        swatch(classes ? id : this.colors[id]),
        classes ? classes.levels[id] : grouped(members.length),
      ),
    );
    if (entries.length > IN_LEGEND) keys.push(element("li", {}, `and ${entries.length - IN_LEGEND} more`));
    this.find("legend").replaceChildren(
      element("li", { className: "muted" }, classes?.name ?? "Sizes"),
      ...keys,
    );
  }

  /** Every observation has a row; one that is left out has no cluster. */
  #export() {
    const { labels } = this.explorer.data;
    const rows = Array.from(this.partition.cluster, (id, member) => [labels[member], id < 0 ? "" : id]);
    const name = `clusters-${this.cut.size ? "cut" : this.method}-${this.partition.groups.length}.csv`;
    download(name, csvText([["name", "cluster"], ...rows]), "text/csv");
  }
}
