// A panel's choice of view, and the controls and the clock of its tour.

import { element } from "../common.js";
import { project } from "./planes.js";
import { projectionIndex } from "./pursuit.js";
import { Tour } from "./tour.js";

export class Player {
  /** The tour on show, or null on the map. */
  tour = null;
  playing = false;

  #tours;
  #view = "map";
  #frame = 0;

  constructor(root, panel) {
    this.panel = panel;
    const { spaces } = panel.explorer.data;
    this.#tours = spaces.map((space) => new Tour(space));
    this.views = [...root.querySelectorAll("[data-view]")];
    for (const name of ["tour-controls", "play", "space", "index", "speed", "caption"]) {
      this[name === "tour-controls" ? "controls" : name] = root.querySelector(`.${name}`);
    }
    this.space.append(...spaces.map(({ name }) => element("option", {}, name)));
    for (const button of this.views) {
      button.addEventListener("click", () => this.#show(button.dataset.view));
      if (!spaces.length && button.dataset.view !== "map") {
        Object.assign(button, { disabled: true, title: "The map shows all dimensions of these data" });
      }
    }
    this.space.addEventListener("change", () => this.#show(this.#view));
    this.index.addEventListener("change", () => this.#show(this.#view));
    this.play.addEventListener("click", () => {
      if (this.tour.resting) this.tour.wander();
      this.#run(!this.playing);
    });
    this.#describe();
  }

  /** Take up the panel's present observations and colours, which the index depends on. */
  refresh() {
    if (this.#view !== "guided") return;
    const { members, explorer, partition } = this.panel;
    this.tour.guide(projectionIndex(this.index.value, members, explorer.classes?.codes ?? partition.cluster));
    this.#describe();
  }

  grab() {
    this.tour.grab();
    this.#run(false);
  }

  drag(acrossAngle, upAngle) {
    this.tour.drag(acrossAngle, upAngle);
    this.#describe();
  }

  #show(view) {
    this.#view = view;
    for (const button of this.views) button.ariaPressed = String(button.dataset.view === view);
    this.tour = view === "map" ? null : this.#tours[this.space.selectedIndex];
    this.tour?.guide(null);
    this.controls.hidden = !this.tour;
    this.index.hidden = view !== "guided";
    this.refresh();
    this.panel.scatter.fit();
    this.#run(Boolean(this.tour));
  }

  #run(playing) {
    this.playing = playing;
    this.play.textContent = playing ? "Pause" : "Play";
    this.#describe();
    this.panel.scatter.surface.invalidate();
    cancelAnimationFrame(this.#frame);
    let before = null;
    const tick = (now) => {
      this.tour.advance(Math.min(0.1, (now - (before ?? now)) / 1000) * this.speed.valueAsNumber);
      before = now;
      if (this.tour.resting) {
        this.#run(false);
        this.panel.scatter.fit();
        return;
      }
      this.#describe();
      this.panel.scatter.surface.draw();
      this.#frame = requestAnimationFrame(tick);
    };
    if (playing) this.#frame = requestAnimationFrame(tick);
  }

  #describe() {
    const { tour } = this;
    let text = tour ? "Drag to turn" : this.panel.explorer.data.mapCaption;
    if (tour?.index) {
      const value = tour.index(project(tour.space, tour.frame)).toFixed(3);
      text = tour.resting ? `Index ${value}, the best found. Play searches anew.` : `Index ${value}`;
    }
    if (this.caption.textContent !== text) this.caption.textContent = text;
  }
}
