// What lies over a pane's picture: the axes, and the marks of elements. Marks show through whatever hides them.

import { cornerNodes, hasUpperFace } from "../model/field-mesh.ts";
import type { Camera } from "./camera.ts";
import { svg } from "./dom.ts";
import type { DrawnMesh } from "./drawn-mesh.ts";
import { cellCorner } from "./faces.ts";

type Size = { readonly width: number; readonly height: number };
export type NodeLabel = readonly [node: number, label: string];

/** An element smaller than this, in pixels, gets a ring around it. */
const RING = 9;

export function axesMark(camera: Camera, { height }: Size): SVGElement {
  const [right, up] = camera.axes();
  const arms = ["x", "y", "z"].flatMap((name, axis) => {
    const [x, y] = [right.getComponent(axis), -up.getComponent(axis)];
    if (Math.hypot(x, y) < 0.2) return [];
    return [svg("line", { x2: 20 * x, y2: 20 * y }), svg("text", { x: 28 * x, y: 28 * y + 4 }, name)];
  });
  return svg("g", { class: "axes", transform: `translate(40 ${height - 40})` }, ...arms);
}

function pixelOf(camera: Camera, { width, height }: Size, drawn: DrawnMesh, node: number): number[] {
  const [x, y] = camera.toScreen(drawn.point(node));
  return [(width + x * height) / 2, (height - y * height) / 2];
}

export function nodeMark(camera: Camera, size: Size, drawn: DrawnMesh, [node, label]: NodeLabel): SVGElement {
  const transform = `translate(${pixelOf(camera, size, drawn, node)})`;
  return svg("g", { class: "pin", transform }, svg("circle", { r: 4.5 }), svg("text", { x: 8, y: -7 }, label));
}

export function elementMark(camera: Camera, size: Size, drawn: DrawnMesh, element: number): SVGElement {
  const { geometry } = drawn;
  const nodes = hasUpperFace(geometry, element)
    ? Array.from({ length: 8 }, (_, corner) => cellCorner(geometry, element, corner))
    : cornerNodes(geometry, element);
  const places = nodes.map((node) => pixelOf(camera, size, drawn, node));
  const [bottom, top] = [places.slice(0, 4), places.slice(4)];
  const lines = [bottom, top, ...top.map((place, k) => [place, bottom[k]])].filter(({ length }) => length > 0);
  const [x, y] = [0, 1].map((axis) => places.reduce((sum, place) => sum + place[axis] / places.length, 0));
  const isSmall = places.every((place) => Math.hypot(place[0] - x, place[1] - y) < RING / 2);
  const ring = `M${x - RING},${y}a${RING},${RING} 0 0 0 ${2 * RING},0a${RING},${RING} 0 0 0 ${-2 * RING},0`;
  const d = isSmall ? ring : lines.map((line) => `M${line.join("L")}Z`).join("");
  return svg("g", { class: "mark" }, svg("path", { d, class: "halo" }), svg("path", { d }));
}
