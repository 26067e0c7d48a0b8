// Times and numbers as text.

import { scene } from "./scene.js";

/** @type {(value: number, decimals: number) => string} Without trailing zeros. */
export const figure = (value, decimals) => String(Number(value.toFixed(decimals)));

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(time: number) => {day: string, clock: string}} For a scene with a start. */
export function utc(time) {
  const [day, rest] = new Date(Math.round((scene.start ?? 0) + 1000 * time)).toISOString().split("T");
  return { day, clock: rest.slice(0, 8) };
}

/** @type {(from: number, to?: number) => string} A moment or a period, in UTC if the scene has a start. */
export function when(from, to = from) {
  if (scene.start === null) return `${figure(from, 3)}${to > from ? ` – ${figure(to, 3)}` : ""}${scene.unit}`;
  const [a, b] = [utc(from), utc(to)];
  return `${a.day} ${a.clock}${to > from ? ` – ${a.day === b.day ? "" : `${b.day} `}${b.clock}` : ""} UTC`;
}

/** @type {(length: number) => string} */
export function howLong(length) {
  if (scene.unit === "°" || length < 120) return figure(length, 1) + scene.unit;
  const [seconds, minutes] = [Math.round(length), Math.round(length / 60)];
  const [count, small, large] = seconds < 3600 ? [seconds, "s", "min"] : [minutes, "min", "h"];
  return `${Math.floor(count / 60)} ${large}${count % 60 ? ` ${count % 60} ${small}` : ""}`;
}
