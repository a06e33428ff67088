// A mesh by itself, coloured by part, on which nodes are clicked. It has a camera of its own, since the meshes that
// are to be paired may lie far apart.
import { readValues } from "../model/packed-numbers.ts";
import { Camera } from "./camera.ts";
import { categoryScale } from "./colours.ts";
import { ballAround } from "./drawn-mesh.ts";
import { Pane } from "./pane.ts";
import type { ViewedMesh } from "./quantities.ts";

export class NodePicker {
  readonly root: HTMLElement;
  readonly #camera = new Camera(() => this.#redraw());
  readonly #pane: Pane;
  readonly #sizes = new ResizeObserver(() => (this.#isMoved ? this.#redraw() : this.#fit()));
  #frame: number | undefined;
  #wasFitted = false;

  /** The mesh's first field is that of its parts. */
  constructor(mesh: ViewedMesh, onPick: (nodeId: number) => void) {
    this.#pane = new Pane(mesh, ballAround([mesh.geometry]), this.#camera, {
      fit: () => this.#fit(),
      partChanged: () => this.#colour().then(() => this.#fit()),
      pick: (element, centre, node) => {
        // A double click has picked its node already, and an id that was typed in picks none.
        if (centre && element !== undefined) this.#camera.centreOn(this.#pane.drawn.centreOf(element));
        else if (node !== undefined) onPick(mesh.geometry.nodeIds[node]);
      },
    });
    this.root = this.#pane.root;
    this.#camera.lookFrom("3D");
  }

  /** To be awaited before the picker is shown. */
  async prepare(): Promise<void> {
    await this.#pane.prepare();
    await this.#colour();
    this.#sizes.observe(this.#pane.stage);
  }

  get #isMoved(): boolean {
    return this.#wasFitted && !this.#camera.isFitted;
  }

  /** Ids that the mesh lacks are left out. */
  label(nodes: readonly (readonly [id: number, label: string])[]): void {
    const { nodeIds } = this.#pane.mesh.geometry;
    this.#pane.label(nodes.map(([id, label]) => [nodeIds.indexOf(id), label] as const).filter(([node]) => node >= 0));
  }

  async #colour(): Promise<void> {
    const { fields, partNames } = this.#pane.mesh;
    const shown = {
      field: fields[0],
      at: "element",
      values: await readValues(fields[0].columns[0]),
      digits: 6,
    } as const;
    this.#pane.colour("Coloured by part", shown, categoryScale(Object.keys(partNames).map(Number)));
  }

  #fit(): void {
    const { width, height } = this.#pane.stage.getBoundingClientRect();
    if (width === 0 || height === 0) return;
    this.#wasFitted = true;
    this.#camera.fit([this.#pane.drawn], width / height);
  }

  #redraw(): void {
    if (!this.#wasFitted) return;
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      this.#pane.draw(true);
    });
  }

  dispose(): void {
    this.#wasFitted = false;
    this.#sizes.disconnect();
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#pane.dispose();
  }
}
