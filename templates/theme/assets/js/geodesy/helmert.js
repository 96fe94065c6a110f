/** Time-dependent Helmert transformations, position-vector, along the tree of frames. */

import { vector } from "./ellipsoid.js";

/** @import { Vector } from "./ellipsoid.js" */

/**
 * The 14 parameters, as frame.json gives them.
 * @typedef {object} Helmert
 * @property {number} epoch
 * @property {Vector} translation_mm
 * @property {number} scale_ppb
 * @property {Vector} rotation_mas
 * @property {Vector} translation_rate_mm_yr
 * @property {number} scale_rate_ppb_yr
 * @property {Vector} rotation_rate_mas_yr
 */

/**
 * A frame and its link to its base, as frame.json gives them.
 * @typedef {object} Frame
 * @property {string} name
 * @property {string} kind
 * @property {string[]} aliases
 * @property {string | null} base
 * @property {Helmert | null} to_base
 * @property {Helmert | null} from_base
 * @property {number | null} fixed_epoch
 */

/** @typedef {{source: string, target: string, helmert: Helmert, inverse: boolean}} Step */

const RAD_PER_MAS = Math.PI / 648e6;

/**
 * @param {Frame[]} frames
 * @param {string} name in any letter case
 */
export function findFrame(frames, name) {
  const wanted = name.toLowerCase();
  return frames.find((frame) =>
    [frame.name, ...frame.aliases].some((known) => known.toLowerCase() === wanted),
  );
}

/**
 * A frame, its base, and so on to the root.
 * @param {Frame[]} frames
 * @param {string | null} name
 * @returns {Frame[]}
 */
export function lineage(frames, name) {
  const frame = name === null ? undefined : findFrame(frames, name);
  return frame ? [frame, ...lineage(frames, frame.base)] : [];
}

/**
 * The transformations that lead from one frame to another; none if they are aligned.
 * @param {Frame[]} frames
 * @param {string} source
 * @param {string} target
 * @returns {Step[]}
 */
export function stepsBetween(frames, source, target) {
  const [up, down] = [lineage(frames, source), lineage(frames, target).reverse()];
  return [
    ...up.filter((frame) => !down.includes(frame)).flatMap((frame) => link(frame, true)),
    ...down.filter((frame) => !up.includes(frame)).flatMap((frame) => link(frame, false)),
  ];
}

/**
 * @param {Frame} frame
 * @param {boolean} toBase
 * @returns {Step[]}
 */
function link({ name, base, to_base, from_base }, toBase) {
  const helmert = to_base ?? from_base;
  if (!helmert || !base) return [];
  const [source, target] = toBase ? [name, base] : [base, name];
  return [{ source, target, helmert, inverse: toBase !== Boolean(to_base) }];
}

/**
 * x' = x + T + D x + R × x for each step. An inverse is iterated, to stay exact for large values.
 * @param {Step[]} steps
 * @param {Vector} xyzM
 * @param {number} epoch
 * @returns {Vector}
 */
export function transform(steps, xyzM, epoch) {
  return steps.reduce((from, { helmert, inverse }) => {
    const years = epoch - helmert.epoch;
    if (!inverse) return shifted(from, 1, helmert, years, from);
    let origin = from;
    for (let pass = 0; pass < 3; pass++) origin = shifted(from, -1, helmert, years, origin);
    return origin;
  }, xyzM);
}

/**
 * The velocity after the steps: where the point arrives half a year before and after.
 * @param {Step[]} steps
 * @param {Vector} xyzM
 * @param {Vector} velocityMYr
 * @param {number} epoch
 * @returns {Vector}
 */
export function transformVelocity(steps, xyzM, velocityMYr, epoch) {
  if (!steps.length) return velocityMYr;
  const [before, after] = [-0.5, 0.5].map((years) => {
    const then = vector((axis) => xyzM[axis] + years * velocityMYr[axis]);
    return transform(steps, then, epoch + years);
  });
  return vector((axis) => after[axis] - before[axis]);
}

/**
 * `start`, plus or minus what the parameters do to the point `at`.
 * @param {Vector} start
 * @param {number} sign
 * @param {Helmert} helmert
 * @param {number} years since the parameters' epoch
 * @param {Vector} at
 */
function shifted(start, sign, helmert, years, at) {
  const { translation_mm, translation_rate_mm_yr, rotation_mas, rotation_rate_mas_yr } = helmert;
  const scale = (helmert.scale_ppb + years * helmert.scale_rate_ppb_yr) * 1e-9;
  const turn = vector((i) => (rotation_mas[i] + years * rotation_rate_mas_yr[i]) * RAD_PER_MAS);
  return vector((i) => {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    const translationM = (translation_mm[i] + years * translation_rate_mm_yr[i]) / 1000;
    return start[i] + sign * (translationM + scale * at[i] + turn[j] * at[k] - turn[k] * at[j]);
  });
}
