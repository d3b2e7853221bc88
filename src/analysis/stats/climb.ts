const TOLERANCE = 1e-5;
const MAX_STEPS = 100;

/** The first maximum uphill of `start` within [low, high], of a function that is given by its slope. */
export function climb(slopeAt: (x: number) => number, start: number, low: number, high: number): number {
  let [near, nearSlope] = [start, slopeAt(start)];
  let [far, farSlope] = [near, nearSlope];
  for (let stride = Math.sign(nearSlope) / 2; farSlope * stride > 0; stride *= 1.5) {
    if (far === (stride > 0 ? high : low)) return far;
    near = far;
    nearSlope = farSlope;
    far = Math.max(low, Math.min(high, far + stride));
    farSlope = slopeAt(far);
  }
  // False position between slopes of opposite sign. Halving the end that stays put keeps both ends closing in.
  for (let step = 0; step < MAX_STEPS && farSlope !== 0; step++) {
    const next = far - (farSlope * (far - near)) / (farSlope - nearSlope);
    if (Math.abs(next - far) < TOLERANCE) return next;
    const slope = slopeAt(next);
    if (slope * farSlope < 0) {
      near = far;
      nearSlope = farSlope;
    } else {
      nearSlope /= 2;
    }
    far = next;
    farSlope = slope;
  }
  return far;
}
