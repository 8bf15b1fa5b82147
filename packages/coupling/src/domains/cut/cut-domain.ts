import {
  InputError,
  type CoefficientReader,
  type Mesh,
  type Model,
  type PhysicsContext,
  type PhysicsPlugin,
} from '@schwarzkit/core';
import { locator } from '@schwarzkit/mesh';
import { both } from '../../contact/tuning.js';
import { contactJoint } from '../../joints/contact.js';
import { coupleDomains, type DomainSettings, type InterfaceSettings } from '../couple-domains.js';
import { asOneDomain, CutParticipant, type Subdomains } from './cut-participant.js';
import { cutMesh, type Piece } from './pieces.js';

/** How to cut a domain. */
export interface CutSettings extends Pick<Subdomains, 'coupling' | 'onSolved'> {
  /** The subdomain of each cell. */
  readonly partOf: Int32Array;
  /** What joins any two subdomains that meet. Default joint: a contact. */
  readonly seam: Omit<InterfaceSettings, 'name' | 'between' | 'on' | 'facets'>;
  /** Makes the reader for a subdomain's mesh. It is needed if the domain has a reader of its own. */
  readonly coefficients?: (mesh: Mesh) => CoefficientReader;
}

/** Contacts make the first field's nodal values continuous, and that must be all that the whole model asks. */
function requireCuttable({ pressure, boundaries }: Model): void {
  const fault =
    pressure !== undefined
      ? `would not keep the ${pressure} continuous`
      : boundaries.some(({ slip }) => slip) && 'would not agree on the normals of a wall that slips';
  if (!fault) return;
  throw new InputError('cut-mismatch', {
    key: 'solver.method',
    message: `Subdomains that only touch ${fault}.`,
    hint: 'Leave the method at auto.',
  });
}

/**
 * A domain that is solved as subdomains which do not overlap, each a participant with factors of its own. Give the
 * result to `coupleDomains` in the domain's place: it is still one participant, whose steps and solutions are the whole's.
 */
export function cutDomain(domain: DomainSettings, settings: CutSettings): DomainSettings {
  const { mesh, physics } = domain;
  const { partOf, seam, coefficients, coupling, onSolved } = settings;
  if (domain.coefficients && !coefficients) {
    const hint = 'Give a function that makes such a reader for any mesh.';
    throw new InputError('cut-mismatch', { key: 'coefficients', message: 'The domain has its own reader.', hint });
  }
  let whole: { model: Model; boundaries: PhysicsContext<unknown>['boundaries'] };
  let locate: ReturnType<typeof locator> | undefined;

  /** The whole's model on a piece: with its share of each boundary, and the point sources that the whole finds in it. */
  const physicsOn = (piece: Piece, part: number): PhysicsPlugin => ({
    ...physics,
    create(options, context) {
      const boundaries = whole.boundaries.map((one) => ({ ...one, facets: piece.own(one.facets) }));
      const model = physics.create(options, { ...context, boundaries });
      const pointSources = model.pointSources?.filter(
        ({ at }) => partOf[(locate ??= locator(mesh))(at)?.cell ?? -1] === part,
      );
      return { ...model, pointSources };
    },
  });

  return {
    ...domain,
    // The subdomains sweep, and the whole has no iterate of its own.
    sweeps: undefined,
    physics: {
      ...physics,
      create(options, context) {
        whole = { model: physics.create(options, context), boundaries: context.boundaries };
        return whole.model;
      },
    },
    participant(name, model, options) {
      requireCuttable(whole.model);
      const { pieces, seams } = asOneDomain(() => cutMesh(mesh, partOf));
      const names = pieces.map((_, part) => `${name}/${part}`);
      const common = { ...domain, boundaries: undefined, reads: undefined, collective: false };
      const parts = pieces.map((piece, part): [string, DomainSettings] => {
        const own = { mesh: piece.mesh, physics: physicsOn(piece, part), coefficients: coefficients?.(piece.mesh) };
        return [names[part], { ...common, ...own }];
      });
      const interfaces = seams.map(({ pieces, facets }) => ({
        ...seam,
        joint: seam.joint ?? { plugin: contactJoint },
        between: both((s) => names[pieces[s]]),
        facets,
      }));
      const { participants, links } = asOneDomain(() => coupleDomains(Object.fromEntries(parts), interfaces));
      const cells = pieces.map((piece) => piece.cells);
      return new CutParticipant(name, model, options, { participants, links, cells, coupling, onSolved });
    },
  };
}
