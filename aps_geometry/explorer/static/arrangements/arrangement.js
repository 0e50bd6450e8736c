// What the package computed for an arrangement, and the outline of each face for drawing.
//
// The interesting part lies within 1 of the origin in each coordinate. A line is drawn as the
// horizontal axis of a plane.

import { remembered, Scene } from "../core/scene.js";
import { box, cutBody, dot, minus, opposite, section, unit } from "../drawing/convex.js";
import { closest } from "../drawing/flat.js";

const FAR = 200;
const FIRST_EYE = [0.85, 0.4, 0.35];

export class ArrangementScene extends Scene {
  kind = "arrangement";

  constructor(data) {
    super(data);
    const { dimension } = data;
    const pictures = dimension < 3 ? ["flat"] : [...(data.spherical ? ["sphere"] : []), "space"];
    this.views = [...pictures, "graph", "poset"];
    this.linkedViews = [pictures[0], "graph", "poset"];
    this.window = dimension === 3 ? box(-1, 1, 3) : box(-FAR, FAR, 2);
    if (dimension === 1) {
      for (const wall of this.walls) wall.half &&= wall.half.toSpliced(1, 0, 0);
      for (const face of this.faces) face.spot.push(0);
    }
    for (const wall of this.walls) wall.corners = wall.half ? section(this.window, wall.half) : [];
    if (dimension === 1) this.window = [section(this.window, [0, 1, 0])];
    if (dimension < 3) for (const face of this.faces) face.corners = this.bodyOf(face)[0] ?? [];
    this.regions = this.faces.filter((face) => face.dimension === dimension);
    this.first = this.regions.find((face) => face.bounded) ?? this.regions.at(-1);
    if (data.spherical) this.first = closest(this.regions, (face) => -this.#facing(face));
  }

  /** How nearly a cone points at the eye, as the sphere is first seen. */
  #facing(face) {
    return dot(unit(minus(face.spot, this.faces[0].spot)), FIRST_EYE);
  }

  kindOf(dimension) {
    if (dimension === this.dimension) return "region";
    return ["vertex", "edge", "wall"][dimension];
  }

  /** The part of a face's closure in the window. */
  bodyOf = remembered((face) => {
    if (face.dimension === 0) {
      const seen = face.spot.every((x) => Math.abs(x) <= (this.dimension === 3 ? 1 : FAR));
      return seen ? [[face.spot]] : [];
    }
    const on = this.walls.filter((wall, k) => wall.half && face.signs[k] === "0");
    const halves = on.slice(1).flatMap(({ half }) => [half, opposite(half)]);
    for (const { signs } of face.facets) {
      const k = this.walls.findIndex((_, k) => signs[k] !== face.signs[k]);
      halves.push(face.signs[k] === "+" ? this.walls[k].half : opposite(this.walls[k].half));
    }
    const body = cutBody(on.length ? [on[0].corners] : this.window, halves);
    const touches = face.dimension === 3 ? body.length < 4 : !(body[0]?.length > face.dimension);
    return touches ? [] : body;
  });

  /** The faces of one dimension that lie on a row's hyperplane. */
  facesOn(row, dimension) {
    return this.faces.filter((face) => face.dimension === dimension && face.signs[row] === "0");
  }
}
