// A plane that moves through a space: at random (the grand tour), uphill on an index (guided), or by hand.

import { dot, geodesic, mix, orthonormal, perpendicular, project, turn } from "./planes.js";

const RADIANS_A_SECOND = 0.45;
const SEARCH_MS = 6;
const TRIALS_A_CLIMB = 300;
const CLIMBS_BEFORE_REST = 10;

/** Normal deviates from a fixed seed, so that a page always starts on the same tour. */
function normalDeviates() {
  let state = 20_000;
  const uniform = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

export class Tour {
  #normal = normalDeviates();
  #leg = null;
  #search = null;
  #depth = null;

  /** The index to climb, or null for the grand tour. */
  index = null;
  /** Whether a guided tour has found nothing better for a while. */
  resting = false;

  constructor(space) {
    this.space = space;
    this.frame = [0, 1].map((wanted) => space.axes.map((_, axis) => Number(axis === wanted)));
  }

  guide(index) {
    this.index = index;
    this.#forget();
  }

  /** Leave a maximum by way of a random plane. */
  wander() {
    this.#forget();
    this.#head(this.#randomFrame());
  }

  advance(seconds) {
    if (this.#leg) {
      const leg = this.#leg;
      leg.done = Math.min(1, leg.done + (seconds * RADIANS_A_SECOND) / Math.max(leg.length, 1e-3));
      this.frame = leg.at(leg.done);
      if (leg.done === 1) this.#leg = null;
    }
    if (this.#leg) return;
    if (this.index) this.#searchOn();
    else this.#head(this.#randomFrame());
  }

  /** Before a drag: the third direction of the trackball is the widest of those out of sight. */
  grab() {
    this.#forget();
    const { axes, values } = this.space;
    this.#depth = perpendicular(this.#randomVector(), this.frame);
    for (let round = 0; round < 12; round++) {
      const { x: depths } = project(this.space, [this.#depth, this.#depth]);
      const pulled = axes.map((_, axis) =>
        depths.reduce((sum, depth, point) => sum + depth * values[point * axes.length + axis], 0),
      );
      const next = perpendicular(pulled, this.frame);
      if (dot(next, next)) this.#depth = next;
    }
  }

  drag(acrossAngle, upAngle) {
    const [across, behind] = turn([this.frame[0], this.#depth], acrossAngle);
    const [up, depth] = turn([this.frame[1], behind], upAngle);
    this.frame = orthonormal([across, up]);
    this.#depth = depth;
  }

  #forget() {
    this.#leg = null;
    this.#search = null;
    this.resting = false;
  }

  #head(target) {
    this.#leg = { ...geodesic(this.frame, target), done: 0 };
  }

  #searchOn() {
    this.#search ??= this.#betterFrame();
    const deadline = performance.now() + SEARCH_MS;
    let step = this.#search.next();
    while (!step.done && performance.now() < deadline) step = this.#search.next();
    if (!step.done) return;
    this.#search = null;
    if (step.value) this.#head(step.value);
    else this.resting = true;
  }

  /** Climb by random steps, from here and then from elsewhere, until a view is better. Yields after each step. */
  *#betterFrame() {
    const score = (frame) => this.index(project(this.space, frame));
    const toBeat = score(this.frame) + 1e-3;
    for (let climb = 0; climb < CLIMBS_BEFORE_REST; climb++) {
      let best = climb ? this.#randomFrame() : this.frame;
      let [height, reach] = [score(best), 0.2];
      for (let trial = 0; trial < TRIALS_A_CLIMB; trial++) {
        const frame = orthonormal(best.map((axis) => mix(1, axis, reach, this.#randomVector())));
        const value = score(frame);
        reach = Math.min(1, reach * (value > height ? 1.3 : 0.95));
        if (value > height) [best, height] = [frame, value];
        yield;
      }
      if (height > toBeat) return best;
    }
    return null;
  }

  #randomVector() {
    return this.space.axes.map(this.#normal);
  }

  #randomFrame() {
    return orthonormal([this.#randomVector(), this.#randomVector()]);
  }
}
