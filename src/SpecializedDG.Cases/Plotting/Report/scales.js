"use strict";

// The page's data, and ranges and ticks by the same rules as the pictures.

const page = JSON.parse(document.getElementById("data").textContent);
const BLANK = 65535;

function bytesOf(text) {
  return Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
}

function valuesOf(id) {
  const [lower, upper, text] = page.arrays[id];
  const codes = new DataView(bytesOf(text).buffer);
  return Float64Array.from({ length: codes.byteLength / 2 }, (_, i) => {
    const code = codes.getUint16(2 * i, true);
    return code === BLANK ? NaN : lower + (code / (BLANK - 1)) * (upper - lower);
  });
}

function magnitude([lower, upper]) {
  return Math.max(Math.abs(lower), Math.abs(upper));
}

// The range of some arrays, opened up if it is a constant but for round-off.
function rangeOf(ids, aboutZero = false) {
  const ends = ids.flatMap((id) => page.arrays[id].slice(0, 2)).filter((end) => end !== null);
  const spanned = ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [0, 0];
  const size = magnitude(spanned);
  const [lower, upper] = aboutZero ? [-size, size] : spanned;
  if (size < 1e-290) return [-1, 1];
  return upper - lower > 1e-11 * size ? [lower, upper] : [lower - 0.05 * size, upper + 0.05 * size];
}

function padded([lower, upper], share) {
  return [lower - share * (upper - lower), upper + share * (upper - lower)];
}

function fraction([lower, upper], value) {
  return (value - lower) / (upper - lower);
}

function ticksOf([lower, upper], count) {
  const rough = (upper - lower) / Math.max(count, 2);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough * (1 - 1e-9)) ?? 10);
  const first = Math.ceil(lower / step - 1e-9);
  const positions = Array.from({ length: Math.floor(upper / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
  if (positions.length < 2 && count < 8) return ticksOf([lower, upper], Math.max(count, 2) + 1);
  const exponentOf = (value) => Math.floor(Math.log10(value) + 1e-9);
  const leading = exponentOf(Math.max(step, ...positions.map(Math.abs)));
  const power = leading < -3 || leading > 7 ? leading : 0;
  const label = (value) => (value / 10 ** power).toFixed(Math.max(0, power - exponentOf(step))) + (power ? `e${power}` : "");
  return positions.map((position) => ({ position, label: position === 0 ? "0" : label(position) }));
}

// A value with no more digits than 16 bits over its range can hold.
function shown(value, [lower, upper]) {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(upper - lower)) + 4;
  if (digits < 1 || value === 0) return "0";
  const rounded = Number(value.toPrecision(Math.min(digits, 15)));
  return Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}
