// The square matrix of distances, with the same bits as the library's.

/** From the condensed distances, or from the points if Python found that they give the same. */
export function distanceMatrix({ labels, condensed, points }) {
  const n = labels.length;
  const values = new Float64Array(n * n);
  const variables = points ? points.length / n : 0;
  const euclidean = (a, b) => {
    let sum = 0;
    for (let at = 0; at < variables; at++) {
      const step = points[a * variables + at] - points[b * variables + at];
      sum += step * step;
    }
    return Math.sqrt(sum);
  };
  let next = 0;
  for (let a = 0; a < n; a++) {
    for (let b = a + 1; b < n; b++) {
      values[a * n + b] = condensed ? condensed[next++] : euclidean(a, b);
      values[b * n + a] = values[a * n + b];
    }
  }
  return { n, values };
}
