// The influence ranking: hands the work to workers, and lists their results as they come.

import { clamp, counted, element, grouped } from "../common.js";

const LISTED = 100;

export class Ranking {
  #job = 0;
  #key = "";
  #frame = 0;
  #workers = [];

  constructor(root, explorer) {
    this.explorer = explorer;
    this.list = root.querySelector("ol");
    this.progress = root.querySelector("progress");
    this.status = root.querySelector(".status");
    const { labels, points, condensed, worker } = explorer.data;
    const source = URL.createObjectURL(new Blob([worker], { type: "text/javascript" }));
    const count = labels.length < 300 ? 1 : clamp((navigator.hardwareConcurrency ?? 2) - 1, 1, 4);
    try {
      this.#workers = Array.from({ length: count }, () => new Worker(source));
    } catch {
      this.#giveUp();
    }
    for (const each of this.#workers) {
      each.addEventListener("message", ({ data }) => this.#receive(data));
      each.addEventListener("error", () => this.#giveUp());
      each.postMessage({ labels, points, condensed });
    }
  }

  /** Rank the members by their influence on the method's k clusters, unless that is the job in hand. */
  request(method, members, k) {
    const key = `${method} ${k} ${members}`;
    if (key === this.#key || !this.#workers.length) return;
    this.#key = key;
    this.#job++;
    this.found = [];
    this.total = k < members.length ? members.length : 0;
    this.#workers.forEach((worker, share) => {
      worker.postMessage({ job: this.#job, method, members, k, share, shares: this.#workers.length });
    });
    this.list.ariaBusy = "true";
    if (this.total) this.#showProgress();
    else this.#show();
  }

  #giveUp() {
    this.#workers = [];
    this.progress.hidden = true;
    this.status.textContent = "This viewer does not run background workers. Open the page in a browser.";
  }

  #receive({ job, found }) {
    if (job !== this.#job) return;
    this.found.push(...found);
    this.#frame ||= requestAnimationFrame(() => this.#show());
  }

  #showProgress() {
    this.progress.value = this.found.length / this.total;
    this.progress.hidden = false;
    this.status.textContent = `${grouped(this.found.length)} of ${grouped(this.total)} tried…`;
  }

  #show() {
    this.#frame = 0;
    const ranked = this.found.filter(([, change]) => change > 0).sort((a, b) => b[1] - a[1] || a[0] - b[0]);
    const listed = ranked.slice(0, LISTED);
    // Rows are kept while they stay the same, so that the one under the pointer can be clicked during the work.
    listed.forEach(([member, change], place) => {
      const old = this.list.children[place];
      if (old?.dataset.entry === `${member} ${change}`) return;
      if (old) old.replaceWith(this.#row(member, change));
      else this.list.append(this.#row(member, change));
    });
    while (this.list.children.length > listed.length) this.list.lastChild.remove();
    if (this.found.length < this.total) {
      this.#showProgress();
      return;
    }
    this.progress.hidden = true;
    this.list.ariaBusy = "false";
    this.status.textContent = summary(ranked.length, this.total);
  }

  #row(member, change) {
    const { explorer } = this;
    const name = explorer.data.labels[member];
    const bar = element("span", { className: "bar" });
    bar.style.width = `${100 * Math.min(1, change)}%`;
    const button = element(
      "button",
      {
        type: "button",
        title: `Leave out ${name}`,
        onclick: () => explorer.leaveOut([member]),
        onpointerenter: () => explorer.highlight([member]),
        onpointerleave: () => explorer.highlight([]),
        onfocus: () => explorer.highlight([member]),
        onblur: () => explorer.highlight([]),
      },
      element("span", { className: "name" }, name),
      element("span", { className: "track" }, bar),
      element("span", { className: "value" }, change < 0.001 ? "<0.001" : change.toFixed(3)),
    );
    const row = element("li", {}, button);
    row.dataset.entry = `${member} ${change}`;
    return row;
  }
}

function summary(influential, total) {
  if (!total) return "Every observation is a cluster already.";
  if (!influential) return "No single observation changes these clusters.";
  const rest = influential > LISTED ? ` The first ${LISTED} are listed.` : "";
  return `${grouped(influential)} of ${counted(total, "observation")} can change them.${rest}`;
}
