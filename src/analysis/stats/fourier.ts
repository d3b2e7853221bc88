import { mean } from './summary.ts';

/** The amplitude at 1, 2, … cycles over the whole series, up to the most that it can hold. For short series. */
export function amplitudeSpectrum(values: number[]): number[] {
  const centre = mean(values);
  return Array.from({ length: Math.floor((values.length - 1) / 2) }, (_, index) => {
    const turn = (2 * Math.PI * (index + 1)) / values.length;
    const [real, imaginary] = [Math.cos, Math.sin].map((wave) =>
      values.reduce((total, value, at) => total + (value - centre) * wave(turn * at), 0),
    );
    return (2 * Math.hypot(real, imaginary)) / values.length;
  });
}
