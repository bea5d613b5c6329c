// Planes of projection. A frame is two orthonormal vectors: the directions of the screen's x and y.

export function dot(u, v) {
  let sum = 0;
  for (let at = 0; at < u.length; at++) sum += u[at] * v[at];
  return sum;
}

/** The vector a u + b v. */
export function mix(a, u, b, v) {
  return u.map((value, at) => a * value + b * v[at]);
}

/** The part of a vector at right angles to some orthonormal ones, at length 1; zero if there is none. */
export function perpendicular(vector, basis) {
  const rest = basis.reduce((left, axis) => mix(1, left, -dot(left, axis), axis), vector);
  const length = Math.sqrt(dot(rest, rest));
  return rest.map((value) => (length > 1e-9 * Math.sqrt(dot(vector, vector)) ? value / length : 0));
}

export function orthonormal([x, y]) {
  const first = perpendicular(x, []);
  return [first, perpendicular(y, [first])];
}

/** Two orthonormal vectors, turned in their own plane. */
export function turn([u, v], angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [mix(cos, u, sin, v), mix(-sin, u, cos, v)];
}

/**
 * The shortest way from a frame to the plane of another, with no spin within the plane (Buja, Cook, Asimov and
 * Hurley 2005): each principal direction turns by its principal angle. `at(0)` is the start, `at(1)` the end.
 */
export function geodesic(from, to) {
  const inTarget = (vector) => to.map((axis) => dot(vector, axis));
  const [p, q] = from.map(inTarget);
  const offset = Math.atan2(2 * dot(p, q), dot(p, p) - dot(q, q)) / 2;
  const principal = turn(from, offset);
  const arcs = principal.map((start) => {
    const [along, across] = inTarget(start);
    const towards = perpendicular(mix(along, to[0], across, to[1]), principal);
    const angle = dot(towards, towards) ? Math.acos(Math.min(1, Math.hypot(along, across))) : 0;
    return { start, towards, angle };
  });
  const moved = (t) => arcs.map(({ start, towards, angle }) => turn([start, towards], t * angle)[0]);
  return {
    length: Math.hypot(arcs[0].angle, arcs[1].angle),
    at: (t) => orthonormal(turn(moved(t), -offset)),
  };
}

/** The points of a space, { axes, values } with one row a point, as x and y in the frame. */
export function project({ axes, values }, [across, up]) {
  const n = values.length / axes.length;
  const [x, y] = [new Float64Array(n), new Float64Array(n)];
  for (let point = 0, at = 0; point < n; point++) {
    for (let axis = 0; axis < axes.length; axis++, at++) {
      x[point] += values[at] * across[axis];
      y[point] += values[at] * up[axis];
    }
  }
  return { x, y };
}
