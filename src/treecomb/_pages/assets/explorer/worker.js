// Off the main thread: cluster again without each observation in turn, and report how much changes.
// The first message is the data; each later one is a job that replaces the one in hand.

import { distanceMatrix } from "./distances.js";
import { linkage } from "./linkage.js";
import { change, Forest } from "./partitions.js";

const SLICE_MS = 60;
const KEPT_SETTINGS = 4;

/** For the latest settings, the merges without each observation. With them a new k costs only the cuts. */
const remembered = new Map();
let matrix = null;
let running = null;
let timer = 0;

function* changes({ method, members, k, share, shares }) {
  const key = `${method} ${members}`;
  const known = remembered.get(key) ?? new Map();
  remembered.delete(key);
  remembered.set(key, known);
  if (remembered.size > KEPT_SETTINGS) remembered.delete(remembered.keys().next().value);

  const without = (absent) => {
    const rest = members.filter((member) => member !== absent);
    if (!known.has(absent)) {
      const merges = linkage(matrix, rest, method);
      known.set(absent, [Uint16Array.from(merges, ({ a }) => a), Uint16Array.from(merges, ({ b }) => b)]);
    }
    const [a, b] = known.get(absent);
    const forest = new Forest(matrix.n);
    for (let row = 0; row < rest.length - k; row++) forest.join(a[row], b[row]);
    return forest.partition(rest);
  };
  const whole = without(-1);
  for (let at = share; at < members.length; at += shares)
    yield [members[at], change(whole, without(members[at]))];
}

function work() {
  const found = [];
  const deadline = performance.now() + SLICE_MS;
  let step = running.steps.next();
  for (; !step.done; step = running.steps.next()) {
    found.push(step.value);
    if (performance.now() > deadline) break;
  }
  if (found.length) postMessage({ job: running.job, found });
  if (!step.done) timer = setTimeout(work);
}

addEventListener("message", ({ data }) => {
  if (!matrix) {
    matrix = distanceMatrix(data);
    return;
  }
  clearTimeout(timer);
  running = { job: data.job, steps: changes(data) };
  if (data.members.length > data.k) timer = setTimeout(work);
});
