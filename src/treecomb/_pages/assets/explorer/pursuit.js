// Projection indices, from 0 to 1. Each is taken on the sphered projection, so that only its shape counts.

/** The members' places with mean 0 and unit covariance, or null if they lie on a line. */
function sphered({ x, y }, members) {
  const count = members.length;
  const [u, v] = [new Float64Array(count), new Float64Array(count)];
  let [meanX, meanY, xx, xy, yy] = [0, 0, 0, 0, 0];
  for (const member of members) {
    meanX += x[member] / count;
    meanY += y[member] / count;
  }
  for (let at = 0; at < count; at++) {
    u[at] = x[members[at]] - meanX;
    v[at] = y[members[at]] - meanY;
    xx += (u[at] * u[at]) / count;
    xy += (u[at] * v[at]) / count;
    yy += (v[at] * v[at]) / count;
  }
  const rest = yy - (xy * xy) / xx;
  if (!(rest > 1e-12 * yy)) return null;
  const [slope, spreadU, spreadV] = [xy / xx, Math.sqrt(xx), Math.sqrt(rest)];
  for (let at = 0; at < count; at++) {
    v[at] = (v[at] - slope * u[at]) / spreadV;
    u[at] /= spreadU;
  }
  return { u, v };
}

/** Cook, Buja and Cabrera (1993): high when few points lie near the centre. */
function holes({ u, v }) {
  let sum = 0;
  for (let at = 0; at < u.length; at++) sum += Math.exp(-(u[at] * u[at] + v[at] * v[at]) / 2);
  return (1 - sum / u.length) / (1 - Math.exp(-1));
}

/** The share of the sphered variance that lies between the groups (Pillai's trace, halved). */
function separation({ u, v }, members, group) {
  const sums = new Map();
  members.forEach((member, at) => {
    if (!sums.has(group[member])) sums.set(group[member], { count: 0, u: 0, v: 0 });
    const sum = sums.get(group[member]);
    sum.count++;
    sum.u += u[at];
    sum.v += v[at];
  });
  let between = 0;
  for (const sum of sums.values()) between += (sum.u ** 2 + sum.v ** 2) / sum.count;
  return between / (2 * members.length);
}

const INDICES = { holes, mass: (places) => 1 - holes(places), separation };

/** The named index as a function of a projection. `group` gives each observation's group, for "separation". */
export function projectionIndex(name, members, group) {
  return (projection) => {
    const places = sphered(projection, members);
    return places ? INDICES[name](places, members, group) : 0;
  };
}
