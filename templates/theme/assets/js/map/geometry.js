/**
 * Shapes in the plane of the maps: Mercator's, continued evenly beyond 72°, as in
 * orfpub/site/maps/projection.py. Both axes have one scale, so a direction is drawn true.
 */

const CONFORMAL_DEG = 72;
const RADIANS = Math.PI / 180;
const POLAR_STRETCH = 1 / Math.cos(CONFORMAL_DEG * RADIANS);
const HEAD_ANGLE = 25 * RADIANS;

/** @typedef {{left: number, right: number, bottom: number, top: number}} Viewport */
/** @typedef {[number, number]} Point */

/**
 * @param {number} value
 * @param {number} limit
 */
function within(value, limit) {
  return Math.max(-limit, Math.min(limit, value));
}

/** @param {number} latDeg */
export function northing(latDeg) {
  const inner = within(latDeg, CONFORMAL_DEG);
  return Math.asinh(Math.tan(inner * RADIANS)) / RADIANS + (latDeg - inner) * POLAR_STRETCH;
}

/** @param {number} y */
export function latitudeAt(y) {
  const inner = within(y, northing(CONFORMAL_DEG));
  return within(Math.atan(Math.sinh(inner * RADIANS)) / RADIANS + (y - inner) / POLAR_STRETCH, 90);
}

/**
 * A longitude within half a turn of another.
 * @param {number} lonDeg
 * @param {number} middle
 */
export function nearest(lonDeg, middle) {
  return lonDeg - 360 * Math.round((lonDeg - middle) / 360);
}

/**
 * A line that draws an arrow: its shaft, and then both barbs.
 * @param {Point} tail
 * @param {Point} vector
 * @param {number} head The longest that a barb may be.
 * @returns {Point[]}
 */
export function arrow([x, y], [dx, dy], head) {
  const size = Math.min(head, 0.45 * Math.hypot(dx, dy));
  /** @type {(turn: number) => Point} */
  const barb = (turn) => {
    const angle = Math.atan2(dy, dx) + turn;
    return [x + dx - size * Math.cos(angle), y + dy - size * Math.sin(angle)];
  };
  return [[x, y], [x + dx, y + dy], barb(HEAD_ANGLE), [x + dx, y + dy], barb(-HEAD_ANGLE)];
}

/**
 * The ellipse of a covariance: the unit circle under its Cholesky factor.
 * @param {Point} centre
 * @param {Point} sigma East and north, as lengths in the plane.
 * @param {number} correlation
 * @returns {Point[]}
 */
export function ellipse([x, y], [east, north], correlation) {
  const rest = Math.sqrt(Math.max(0, 1 - correlation ** 2));
  return Array.from({ length: 25 }, (_, step) => {
    const [cos, sin] = [Math.cos((step * Math.PI) / 12), Math.sin((step * Math.PI) / 12)];
    return [x + east * cos, y + north * (correlation * cos + rest * sin)];
  });
}

/**
 * Which points to draw: all that are in view if they are few, or else the first in each cell.
 * @param {Point[]} points
 * @param {number[]} order Indices, with the most wanted first.
 * @param {Viewport} view
 * @param {number} cell The side of a cell.
 * @param {number} few
 */
export function visible(points, order, view, cell, few) {
  const margin = 0.15 * (view.right - view.left);
  const inView = order.filter((index) => {
    const [x, y] = points[index];
    const across = x > view.left - margin && x < view.right + margin;
    return across && y > view.bottom - margin && y < view.top + margin;
  });
  if (inView.length <= few) return { drawn: inView, thinned: false };
  const taken = new Set();
  const drawn = inView.filter((index) => {
    const key = points[index].map((value) => Math.floor(value / cell)).join();
    return !taken.has(key) && taken.add(key);
  });
  return { drawn, thinned: drawn.length < inView.length };
}

/**
 * The largest of 1, 2 or 5 times a power of ten that does not exceed a value.
 * @param {number} value
 */
export function roundNumber(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  const step = [5, 2].find((each) => each * power <= value * (1 + 1e-9)) ?? 1;
  return Number((step * power).toPrecision(1));
}
