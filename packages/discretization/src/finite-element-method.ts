import { within, type Discretization, type Mesh, type Model } from '@schwarzkit/core';
import { discretizeModel } from './evolution/discretize-model.js';
import { discretize } from './problem/steady.js';
import type { Space } from './space/space.js';

/** What a discretization plugin creates, given the space that it puts on a mesh for a model. */
export function finiteElementMethod(spaceOf: (mesh: Mesh, model: Model) => Space): Required<Discretization> {
  const space = (mesh: Mesh, model: Model): Space => within({ key: 'discretization' }, () => spaceOf(mesh, model));
  return {
    takesPieces: true,
    discretize: (mesh, model) => discretize(space(mesh, model), model),
    discretizeModel: (mesh, model, options) => discretizeModel(space(mesh, model), model, options),
  };
}
