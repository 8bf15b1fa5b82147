// For each model that `init` can set on a mesh: stand-in values with which it has an answer.

/** Vectors as YAML. `inwards` is the unit normal into the first boundary, and `down` points against the last axis. */
export interface Directions {
  readonly inwards: string;
  readonly down: string;
  readonly zero: string;
}

export interface Starter {
  /** The coefficient that differs between regions, its value, and its unit or meaning. */
  readonly material: readonly [key: string, value: string, note: string];
  /** More lines of `physics`, and of the domain. */
  readonly options: readonly string[];
  readonly discretization: string;
  /** The conditions at two ends, which drive the solution. The first makes it unique. */
  ends(directions: Directions): readonly [string, string];
  /** The condition to offer for each other boundary. */
  readonly other: string;
  /** What holds where nothing is listed; or, with `rest`, the condition that is put there. */
  readonly natural: string;
  readonly rest?: string;
  readonly conditions: string;
}

const LINEAR = '{ type: lagrange, degree: 1 }';
const QUADRATIC = '{ type: lagrange, degree: 2 }';
const ROBIN = 'flux (positive inwards) and robin: { coefficient, ambient }';

export const STARTERS: ReadonlyMap<string, Starter> = new Map<string, Starter>([
  [
    'heat',
    {
      material: ['conductivity', '45', 'W/(m K)'],
      options: ['source: 0 # W/m³'],
      discretization: LINEAR,
      ends: () => ['{ temperature: 100 }', '{ temperature: 20 }'],
      other: '{ convection: { coefficient: 25, ambient: 20 } }',
      natural: 'is insulated',
      conditions: 'temperature; or flux (positive inwards), convection and radiation: { emissivity, ambient }',
    },
  ],
  [
    'diffusion',
    {
      material: ['diffusivity', '1', 'a scalar, or a tensor by rows'],
      options: ['reaction: 0', 'source: 0'],
      discretization: LINEAR,
      ends: () => ['{ dirichlet: 1 }', '{ dirichlet: 0 }'],
      other: '{ flux: 1 }',
      natural: 'has no flux',
      conditions: `dirichlet; or ${ROBIN}`,
    },
  ],
  [
    'darcy',
    {
      material: ['conductivity', '1', 'permeability over viscosity'],
      options: ['source: 0'],
      discretization: LINEAR,
      ends: () => ['{ pressure: 1 }', '{ pressure: 0 }'],
      other: '{ flux: 1 }',
      natural: 'is impermeable',
      conditions: `pressure; or ${ROBIN}`,
    },
  ],
  [
    'elasticity',
    {
      material: ['youngsModulus', '210e9', 'Pa'],
      options: ['poissonRatio: 0.3 # EDIT'],
      discretization: `${QUADRATIC} # degree 1 is far too stiff in bending`,
      ends: ({ down }) => ['{ displacement: 0 }', `{ traction: ${down.replace('-1', '-1e6')} }`],
      other: '{ pressure: 1e5 }',
      natural: 'is free',
      conditions: 'displacement (0, a vector, or some components as { x: 0 }), traction and pressure',
    },
  ],
  [
    'stokes',
    {
      material: ['viscosity', '1', 'Pa s; for inertia, make the type navier-stokes and add a density'],
      options: [],
      discretization: `${QUADRATIC} # of the velocity`,
      ends: ({ inwards, zero }) => [`{ velocity: ${inwards} }`, `{ traction: ${zero} }`],
      other: '{ slip: true }',
      natural: 'is a wall, by "*"',
      rest: '{ velocity: 0 }',
      conditions: 'velocity; or traction and slip: true',
    },
  ],
]);
