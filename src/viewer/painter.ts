// Draws one mesh with three.js.
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DoubleSide,
  Mesh,
  OrthographicCamera,
  ShaderMaterial,
  Sphere,
  Vector3,
  WebGLRenderer,
} from "three";
import type { Camera } from "./camera.ts";
import { NO_VALUE_GREY, SHADES, UNLIMITED_PINK } from "./colours.ts";
import { type DrawnMesh, NO_SHARE, UNLIMITED_SHARE } from "./drawn-mesh.ts";
import { StrokePainter } from "./stroke-painter.ts";
import type { Strokes } from "./strokes.ts";

const vertexShader = `
  attribute float share;
  attribute vec4 edges;
  varying float vShare;
  varying vec4 vEdges;
  varying vec3 vPlace;
  void main() {
    vShare = share;
    vEdges = edges;
    vec4 place = modelViewMatrix * vec4(position, 1.0);
    vPlace = place.xyz;
    gl_Position = projectionMatrix * place;
  }`;

// The light only darkens, and little, so that colours stay close to the scale's. Edges fade as elements get small.
const fragmentShader = `
  uniform sampler2D shades;
  uniform float edgeStrength;
  varying float vShare;
  varying vec4 vEdges;
  varying vec3 vPlace;
  void main() {
    vec3 colour = texture2D(shades, vec2(vShare, 0.5)).rgb;
    if (vShare < ${NO_SHARE / 2}.0) colour = vec3(${NO_VALUE_GREY}) / 255.0;
    if (vShare > ${UNLIMITED_SHARE / 2}.0) colour = vec3(${UNLIMITED_PINK}) / 255.0;
    vec3 normal = normalize(cross(normalize(dFdx(vPlace)), normalize(dFdy(vPlace))));
    float light = 0.74 + 0.26 * abs(dot(normal, vec3(0.2, 0.4, 0.894)));
    vec4 perPixel = max(fwidth(vEdges), 1e-6);
    vec4 lines = (1.0 - smoothstep(0.1, 1.0, vEdges / perPixel)) * smoothstep(1.5, 6.0, 1.0 / perPixel);
    float line = max(max(lines.x, lines.y), max(lines.z, lines.w));
    gl_FragColor = vec4(colour * light * (1.0 - edgeStrength * line), 1.0);
  }`;

export class Painter {
  readonly #renderer: WebGLRenderer;
  readonly #eye = new OrthographicCamera();
  readonly #shades = new DataTexture(new Uint8Array(4 * SHADES), SHADES, 1);
  readonly #mesh = new Mesh(
    new BufferGeometry(),
    new ShaderMaterial({
      vertexShader,
      fragmentShader,
      side: DoubleSide,
      uniforms: { shades: { value: this.#shades }, edgeStrength: { value: 0 } },
    }),
  );

  readonly #lines = new StrokePainter();
  /** The directions to draw over the mesh. */
  strokes: Strokes | undefined;

  private constructor(canvas: HTMLCanvasElement, context: WebGL2RenderingContext) {
    this.#renderer = new WebGLRenderer({ canvas, context, alpha: true });
    this.#mesh.frustumCulled = false;
    this.#mesh.add(this.#lines.object);
  }

  /** undefined where the browser has no WebGL 2. */
  static on(canvas: HTMLCanvasElement): Painter | undefined {
    // The picture is kept after drawing, so that it can be printed and copied.
    const context = canvas.getContext("webgl2", { antialias: true, preserveDrawingBuffer: true });
    return context ? new Painter(canvas, context) : undefined;
  }

  /** Uploads a mesh to the graphics card. The caller may pause wherever this yields. */
  *loading(drawn: DrawnMesh): Iterable<void> {
    const geometry = new BufferGeometry();
    geometry.boundingSphere = new Sphere(new Vector3(), 1);
    this.#mesh.geometry.dispose();
    this.#mesh.geometry = geometry;
    const steps = [
      () => geometry.setAttribute("position", new BufferAttribute(drawn.positions(), 3)),
      () => geometry.setAttribute("edges", new BufferAttribute(drawn.edges(), 4, true)),
      () => geometry.setAttribute("share", new BufferAttribute(drawn.shares(undefined, Number), 1)),
      () => geometry.setIndex(new BufferAttribute(drawn.triangles(), 1)),
    ];
    geometry.setDrawRange(0, 0);
    for (const step of steps) {
      step();
      yield;
      // A draw call uploads new attributes even if it draws nothing.
      this.#renderer.render(this.#mesh, this.#eye);
      yield;
    }
    geometry.setDrawRange(0, Infinity);
  }

  setColours(shares: Float32Array, shades: Uint8Array): void {
    const attribute = this.#mesh.geometry.getAttribute("share");
    attribute.array.set(shares);
    attribute.needsUpdate = true;
    this.#shades.image.data = shades;
    this.#shades.needsUpdate = true;
  }

  draw(camera: Camera, width: number, height: number, withEdges: boolean): void {
    const { turn, centre, halfHeight } = camera;
    // Lines are lifted by less than the ball's radius.
    const depth = camera.depth + (this.strokes ? 1 : 0);
    const [renderer, eye] = [this.#renderer, this.#eye];
    const [columns, rows] = [width, height].map((length) => Math.round(length * devicePixelRatio));
    if (renderer.domElement.width !== columns || renderer.domElement.height !== rows)
      renderer.setSize(columns, rows, false);
    const right = (halfHeight * width) / height;
    Object.assign(eye, { left: -right, right, top: halfHeight, bottom: -halfHeight, near: -depth, far: depth });
    eye.position.copy(centre);
    eye.quaternion.copy(turn);
    eye.updateProjectionMatrix();
    this.#mesh.material.uniforms.edgeStrength.value = withEdges ? 0.3 : 0;
    this.#lines.show(this.strokes?.inView(camera, width, height), (2 * halfHeight) / height);
    renderer.render(this.#mesh, eye);
  }

  dispose(): void {
    for (const held of [this.#mesh.geometry, this.#mesh.material, this.#shades, this.#lines, this.#renderer])
      held.dispose();
    this.#renderer.forceContextLoss();
  }
}
