// Mouse, touch and keys on a pane.
import type { Camera } from "./camera.ts";

export const GESTURE_HELP =
  "Drag or arrow keys: turn · with Shift: move · wheel or + and −: zoom · click or Enter: pick · double click: centre · Home: fit";

const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const ZOOMS: Readonly<Record<string, number>> = { "+": 1.25, "=": 1.25, "-": 0.8 };
const KEY_STEP = 0.1;
/** The mouse may move by a few pixels during a click. */
const CLICK_PIXELS = 4;

export interface Actions {
  pick(x: number, y: number, centre: boolean): void;
  fit(): void;
}

export function listenForGestures(stage: HTMLElement, camera: Camera, actions: Actions): void {
  const placeOf = ({ clientX, clientY }: MouseEvent): [number, number] => {
    const { left, top, width, height } = stage.getBoundingClientRect();
    return [(2 * (clientX - left) - width) / height, (height - 2 * (clientY - top)) / height];
  };
  let drag: { last: PointerEvent; moved: boolean } | undefined;

  stage.addEventListener("pointerdown", (event) => {
    if (!event.isPrimary) return;
    drag = { last: event, moved: false };
    stage.setPointerCapture(event.pointerId);
  });
  stage.addEventListener("pointermove", (event) => {
    if (!drag || !event.isPrimary) return;
    const { last, moved } = drag;
    if (!moved && Math.hypot(event.clientX - last.clientX, event.clientY - last.clientY) < CLICK_PIXELS) return;
    const [[x, y], [lastX, lastY]] = [placeOf(event), placeOf(last)];
    if (event.shiftKey || event.buttons !== 1) camera.pan(x - lastX, y - lastY);
    else camera.rotate(x - lastX, y - lastY);
    drag = { last: event, moved: true };
  });
  stage.addEventListener("pointerup", (event) => {
    if (drag && !drag.moved && event.button === 0) actions.pick(...placeOf(event), false);
  });
  stage.addEventListener("lostpointercapture", () => {
    drag = undefined;
  });
  stage.addEventListener("dblclick", (event) => actions.pick(...placeOf(event), true));
  stage.addEventListener("contextmenu", (event) => event.preventDefault());
  stage.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    camera.zoom(Math.exp(-pixels / 600), ...placeOf(event));
  });
  stage.addEventListener("keydown", (event) => {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    if (ctrlKey || metaKey || altKey) return;
    if (key in ARROWS) camera[shiftKey ? "pan" : "rotate"](KEY_STEP * ARROWS[key][0], KEY_STEP * ARROWS[key][1]);
    else if (key in ZOOMS) camera.zoom(ZOOMS[key]);
    else if (key === "Enter") actions.pick(0, 0, false);
    else if (key === "Home") actions.fit();
    else return;
    event.preventDefault();
  });
}
