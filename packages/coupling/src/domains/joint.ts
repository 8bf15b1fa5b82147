import type {
  Facets,
  LawContext,
  LawPlugin,
  LawSide,
  Mesh,
  Model,
  ParameterStrategy,
  Plugin,
  Selector,
  Transmission,
} from '@schwarzkit/core';
import type { CrossPoints } from '../contact/cross-points.js';
import type { Pair } from '../contact/tuning.js';
import type { Link } from '../engine/link.js';
import type { Offers } from '../overlap/offers.js';
import type { CrossSection } from '../networks/cross-sections.js';
import type { ModelParticipant } from '../participants/model-participant.js';
import type { Strips } from '../strips/strips.js';

/** What any kind of interface may be told. */
export interface JointSettings {
  readonly name: string;
  readonly between: Pair<string>;
  /** The facets to consider, on each mesh that has them. Default: found from the geometry. */
  readonly on?: Selector;
  /** The facets by which the meshes touch, where they are known already. */
  readonly facets?: Pair<Facets>;
  /** The distance that counts as touching. */
  readonly gap?: number;
  /** The physics of the contact, with its options as they were given. */
  readonly law: { readonly plugin: LawPlugin; readonly options?: unknown };
  readonly transmission: Transmission;
  /** Whether the user chose it. A joint that has no use for one refuses it then, and one with a better default takes that. */
  readonly transmissionChosen?: boolean;
  readonly strategy?: ParameterStrategy;
}

/** What the joints of one problem know of each other. */
interface Shared {
  readonly offers: Offers;
  readonly crossPoints: CrossPoints;
  readonly crossSections: ReadonlyMap<string, number>;
  readonly strips: Strips;
}

/**
 * How two domains are joined. It is asked in steps, each made for all joints before the next: `facets` before the
 * models exist, `terms` before they are discrete, then `open`, then `link`.
 */
export interface Joint {
  /** The outer facets of each mesh through which the other domain acts. They become a coupled boundary. */
  readonly facets: Pair<Facets | undefined>;
  /** The cross-section that it asks of each domain that is a branch. The branch's equations are multiplied by it. */
  readonly crossSections?: Pair<CrossSection | undefined>;
  /** The kind of joint that takes its place between these models, on the same facets. */
  yieldsTo?(models: Pair<Model>): JointPlugin | undefined;
  /** What to add on that boundary of each model. */
  terms?(models: Pair<LawContext>): Pair<LawSide['terms']>;
  /**
   * Opens its ports. The one on the coupled boundary has the joint's name, and its flux is listed as that flow. So is
   * that of any port named `NAME##…`.
   */
  open(participants: Pair<ModelParticipant>, shared: Shared): void;
  link(participants: Pair<ModelParticipant>, shared: Shared): Link;
}

export interface JointPlugin<Options = unknown, Input = unknown> extends Plugin<'joint', Options, Input> {
  /** Whether it is what two meshes call for when the user names no kind. Default: never. */
  suits?(meshes: Pair<Mesh>): boolean;
  /** For a joint that is a time scheme with a step limit: the integrator of its domains, where a case names none. */
  readonly integrator?: string;
  /** Whether it needs no more of a mesh than the cells on its boundary, which pieces with a skin have. Default: no. */
  takesPieces?(settings: Pick<JointSettings, 'transmission'>): boolean;
  /** Throws an InputError for meshes that it cannot join. */
  create(options: Options, meshes: Pair<Mesh>, settings: JointSettings): Joint;
}

declare module '@schwarzkit/core' {
  interface PluginKinds {
    joint: JointPlugin;
  }
}

export function defineJoint<Options, Input>(
  plugin: Omit<JointPlugin<Options, Input>, 'kind'>,
): JointPlugin<Options, Input> {
  return { ...plugin, kind: 'joint' };
}
