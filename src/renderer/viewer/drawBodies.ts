import { pathOf, type Silhouettes, SOLID_COLOURS } from '../../case/bodies/silhouettes';

/** Over whatever is there, since the field within a solid has no meaning. */
export function drawBodies(
  pen: CanvasRenderingContext2D,
  { solids }: Silhouettes,
  place: Parameters<typeof pathOf>[1],
): void {
  pen.save();
  Object.assign(pen, { fillStyle: SOLID_COLOURS.fill, strokeStyle: SOLID_COLOURS.edge, lineWidth: 1 });
  for (const rings of solids) {
    const path = new Path2D(pathOf(rings, place));
    pen.fill(path, 'evenodd');
    pen.stroke(path);
  }
  pen.restore();
}
