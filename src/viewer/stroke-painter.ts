// Draws short lines over a mesh: white with a dark rim, so that they show on every colour.
import {
  BufferAttribute,
  DoubleSide,
  InstancedBufferGeometry,
  InstancedInterleavedBuffer,
  InterleavedBufferAttribute,
  Mesh,
  ShaderMaterial,
  Sphere,
} from "three";

// A line is lifted towards the eye, so that the curved or thick mesh that it lies in does not swallow it.
const vertexShader = `
  attribute vec3 middle;
  attribute vec3 arm;
  uniform float pixel;
  varying float vAcross;
  void main() {
    vec3 seen = mat3(modelViewMatrix) * arm;
    vec2 along = length(seen.xy) > 0.0 ? normalize(seen.xy) : vec2(1.0, 0.0);
    vec2 rim = pixel * (0.5 * position.x * along + 1.7 * position.y * vec2(-along.y, along.x));
    vec3 place = (modelViewMatrix * vec4(middle, 1.0)).xyz + position.x * seen + vec3(rim, 0.5 * length(arm));
    vAcross = position.y;
    gl_Position = projectionMatrix * vec4(place, 1.0);
  }`;

const fragmentShader = `
  varying float vAcross;
  void main() {
    gl_FragColor = vec4(mix(vec3(1.0), vec3(0.11, 0.14, 0.19), smoothstep(0.3, 0.7, abs(vAcross))), 1.0);
  }`;

const CORNERS = Float32Array.of(-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, -1, 0, 1, 1, 0, -1, 1, 0);

export class StrokePainter {
  readonly object = new Mesh(
    new InstancedBufferGeometry(),
    new ShaderMaterial({ vertexShader, fragmentShader, side: DoubleSide, uniforms: { pixel: { value: 0 } } }),
  );

  constructor() {
    Object.assign(this.object, { frustumCulled: false, visible: false });
  }

  /** `lines` is as `Strokes` gives it, and `pixel` the length in the model that a pixel shows. */
  show(lines: Float32Array | undefined, pixel: number): void {
    const { object } = this;
    object.visible = lines !== undefined && lines.length > 0;
    if (!lines || !object.visible) return;
    const buffer = new InstancedInterleavedBuffer(lines, 6);
    object.geometry.dispose();
    object.geometry = new InstancedBufferGeometry()
      .setAttribute("position", new BufferAttribute(CORNERS, 3))
      .setAttribute("middle", new InterleavedBufferAttribute(buffer, 3, 0))
      .setAttribute("arm", new InterleavedBufferAttribute(buffer, 3, 3));
    Object.assign(object.geometry, { instanceCount: buffer.count, boundingSphere: new Sphere() });
    object.material.uniforms.pixel.value = pixel;
  }

  dispose(): void {
    this.object.geometry.dispose();
    this.object.material.dispose();
  }
}
