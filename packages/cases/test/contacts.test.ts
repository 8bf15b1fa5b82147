import { describe, expect, it } from 'vitest';
import { readCase, runCase } from '../src/index.js';

const box = (min: number[], max: number[], cells: number) => ({ box: { min, max, cells } });
const domain = (mesh: object, physics: object = {}, boundaries: object = {}) => ({
  mesh,
  physics: { type: 'diffusion', ...physics },
  boundaries,
});
const square = (i: number, cells = 4) => box([i, 0], [i + 1, 1], cells);
const [LEFT, RIGHT] = [{ xmin: { dirichlet: 2 } }, { xmax: { dirichlet: 1 } }];
const near = (value: number) => expect.closeTo(value, 6);

async function solve(domains: object, interfaces: object[] = [{ between: ['a', 'b'] }], more: object = {}) {
  const { case: given, registry } = await readCase(JSON.stringify({ domains, interfaces, ...more }));
  return runCase(given, { registry, verify: true }).summary;
}

describe('a contact that covers part of a facet', () => {
  it.each([
    ['a chip on the centre of a facet', box([0, 0], [1, 1], 3), box([1, 0.45], [1.1, 0.55], 4), 0.01],
    ['a facet that is half covered', box([0, -1], [1, 1], 9), square(1), 1],
    ['a cube on the centres of two facets', box([0, 0, 0], [1, 1, 1], 1), box([1, 0.3, 0.3], [2, 0.7, 0.7], 2), 0.16],
  ])('is no overlap: %s', async (_, a, b, volume) => {
    const { domains, interfaces } = await solve({ a: domain(a, {}, LEFT), b: domain(b, { source: 1 }) });
    expect(interfaces?.['a-b'].type).toBe('contact');
    expect(domains.a.u.flows?.xmin).toEqual(near(-volume));
  });

  it.each([1e-9, 1e-5])('ignores a sliver of %f on cubic elements', async (sliver) => {
    const discretization = { type: 'lagrange', degree: 3 };
    const a = { ...domain(square(0, 2), {}, LEFT), discretization };
    const b = { ...domain(box([1, 0], [2, 0.5 + sliver], 3), { source: 2 }), discretization };
    const { domains, verify } = await solve({ a, b });
    expect(domains.a.u.flows?.xmin).toEqual(near(-1 - 2 * sliver));
    expect(verify?.distance).toBeLessThan(1e-7);
  });

  it('is refused if it is too small for the elements', async () => {
    const a = { ...domain(square(0, 2), {}, LEFT), discretization: { type: 'lagrange', degree: 3 } };
    const b = domain(box([1, 0.2], [1.0001, 0.2001], 2), { source: 1 });
    await expect(solve({ a, b })).rejects.toMatchObject({ code: 'contact-too-small' });
  });

  it('converges where the first sweep overshoots by far', async () => {
    const discretization = { type: 'lagrange', degree: 2 };
    const a = domain(square(0, 1), { diffusivity: 0.01 }, { ymin: { dirichlet: 1 } });
    const b = domain(box([1, -1 / 3], [2, 1], 3), { diffusivity: 10, source: 0.75 });
    const { domains } = await solve({ a: { ...a, discretization }, b: { ...b, discretization } });
    expect(domains.a.u.flows?.ymin).toEqual(near(-1));
  });
});

describe('the report of an interface', () => {
  const stream = { velocity: [3, 0] };

  it('counts what a velocity carries', async () => {
    const { interfaces } = await solve({
      a: domain(square(0), stream, LEFT),
      b: domain(square(1, 5), stream, { xmax: { dirichlet: 2 } }),
    });
    expect(interfaces?.['a-b']).toMatchObject({ flows: { a: near(-6), b: near(6) }, balance: near(0) });
  });

  it('counts it on the rims of an overlap too', async () => {
    const { interfaces } = await solve({
      a: domain(box([0, 0], [1.25, 1], 5), stream, LEFT),
      b: domain(square(1), stream, { xmax: { dirichlet: 2 } }),
    });
    expect(interfaces?.['a-b'].flows).toEqual({ a: near(-6), b: near(6) });
  });

  it('shows the loss where a stream ends at the contact', async () => {
    const { interfaces } = await solve({
      a: domain(square(0), stream, LEFT),
      b: domain(square(1), {}, { xmax: { dirichlet: 2 } }),
    });
    expect(interfaces?.['a-b']).toMatchObject({ flows: { a: near(-6), b: near(0) }, balance: near(2) });
  });

  it('has the contraction of its own domains', async () => {
    const pair = (diffusivity: number) => [
      domain(square(0), { source: 'y' }, LEFT),
      domain(square(1), { diffusivity }, RIGHT),
    ];
    const [[a, b], [c, d]] = [pair(1), pair(1e3)];
    const { interfaces } = await solve({ a, b, c, d }, [{ between: ['a', 'b'] }, { between: ['c', 'd'] }]);
    const alone = [await solve({ a, b }), await solve({ a: c, b: d })];
    const rates = alone.map((one) => one.interfaces?.['a-b'].observedContraction);
    expect(rates[0]).not.toBe(rates[1]);
    expect(Object.values(interfaces ?? {}).map((one) => one.observedContraction)).toEqual(rates);
  });
});

describe('dirichlet-neumann', () => {
  const joining = (between: string[], options: object = {}) => ({
    between,
    transmission: { type: 'dirichlet-neumann', ...options },
  });

  it('solves a chain whose inner domains would float between fluxes', async () => {
    const conductivities = [1, 0.1, 50, 0.5, 2];
    const names = conductivities.map((_, i) => `d${i}`);
    const row = conductivities.map((diffusivity, i) => [
      names[i],
      domain(square(i), { diffusivity }, { 0: LEFT, 4: RIGHT }[i]),
    ]);
    const { domains } = await solve(
      Object.fromEntries(row),
      names.slice(1).map((name, i) => joining([names[i], name])),
    );
    expect(domains.d0.u.flows?.xmin).toEqual(near(1 / conductivities.reduce((sum, k) => sum + 1 / k, 0)));
  });

  it('solves a floating domain that is told to take fluxes', async () => {
    const given = { a: domain(square(0), {}, LEFT), b: domain(square(1), { source: 1 }) };
    const { domains } = await solve(given, [joining(['a', 'b'], { dirichlet: 'a' })]);
    expect(domains.a.u.flows?.xmin).toEqual(near(-1));
  });

  it('gives the values to one side only across a resistance', async () => {
    const given = { a: domain(square(0), {}, LEFT), b: domain(square(1), { diffusivity: 2 }, RIGHT) };
    const { domains } = await solve(given, [{ ...joining(['a', 'b']), law: { type: 'resistance', value: 8.5 } }]);
    expect(domains.a.u.flows?.xmin).toEqual(near(0.1));
  });

  it('joins a fluid to a porous bed that floats', async () => {
    const a = {
      mesh: square(0, 2),
      physics: { type: 'stokes', viscosity: 1 },
      boundaries: { xmin: { traction: [0, 0] }, '*': { velocity: 0 } },
    };
    const b = { mesh: square(1, 2), physics: { type: 'darcy', conductivity: 0.1, source: 1 } };
    const law = { type: 'beavers-joseph-saffman', friction: 1 };
    const { domains } = await solve({ a, b }, [{ ...joining(['a', 'b']), law }]);
    expect(domains.a.pressure.flows?.xmin).toEqual(near(-1));
  });

  it('does not seal a fluid with velocities', async () => {
    const fluid = (i: number, ends: object) => ({
      mesh: square(i, 2),
      physics: { type: 'stokes', viscosity: 1 },
      boundaries: { ...ends, '*': { velocity: 0 } },
    });
    const given = {
      a: fluid(0, { xmin: { velocity: ['6 * y * (1 - y)', 0] } }),
      b: fluid(1, { xmax: { traction: [0, 0] } }),
    };
    const { domains, verify } = await solve(given, [joining(['a', 'b'])]);
    expect(domains.b.pressure.flows?.xmax).toEqual(near(-1));
    expect(verify?.distance).toBeLessThan(1e-7);
  });

  it('calls a divergence by its name', async () => {
    const given = { a: domain(square(0), {}, LEFT), b: domain(square(1), { diffusivity: 1e4, source: 'y' }) };
    const solving = solve(given, [joining(['a', 'b'])], { coupling: { method: 'gauss-seidel' } });
    await expect(solving).rejects.toMatchObject({ code: 'divergence' });
  });
});

describe('two interfaces between the same domains', () => {
  const [a, b] = [domain(square(0), {}, LEFT), domain(square(1), {}, RIGHT)];

  it('are refused in one place', async () => {
    const solving = solve({ a, b }, [{ between: ['a', 'b'] }, { between: ['b', 'a'] }]);
    await expect(solving).rejects.toThrow(/interfaces\.1\.between: The interface "a-b" joins these domains/);
  });

  it('share the flow in two', async () => {
    const groups = { low: { facets: 'x > 0.99 && y < 0.5' }, high: { facets: 'x > 0.99 && y > 0.5' } };
    const halves = ['low', 'high'].map((on) => ({ between: ['a', 'b'], name: on, on }));
    const { domains } = await solve({ a: { ...a, groups }, b }, halves);
    expect(domains.b.u.flows?.xmax).toEqual(near(-0.5));
  });
});

describe('the first guess of a steady field', () => {
  const discretization = { type: 'lagrange', degree: 2 };
  const walls = { xmin: { dirichlet: 3000 }, xmax: { dirichlet: 300 } };

  it('keeps its own coefficient in range', async () => {
    const a = { ...domain(box([0], [1], 64), { diffusivity: '1 + u / 100' }, walls), discretization };
    const { domains } = await solve({ a }, []);
    expect(Number(domains.a.u.flows?.xmin) / (2700 + (3000 ** 2 - 300 ** 2) / 200)).toEqual(near(1));
  });

  it('keeps in range that of a domain which it heats and is heated by', async () => {
    const [a, b] = [
      domain(square(0), { diffusivity: '300 / b.u' }, { ...LEFT, ...RIGHT }),
      domain(square(0), { source: 'a.u' }, { xmin: { dirichlet: 300 } }),
    ];
    const { verify } = await solve({ a, b }, []);
    expect(verify?.distance).toBeLessThan(1e-7);
  });
});

it('tightens a Schwarz solve whose noise stops the coupling', async () => {
  const solver = { method: 'ras', subdomains: 4 };
  const a = { ...domain(square(0, 48), { source: 'y' }, { xmin: { dirichlet: 1 } }), solver };
  const [b, c] = [domain(square(1, 31), { diffusivity: 1e3, source: 1 }), domain(box([0, 1], [2, 2], 9))];
  const interfaces = ['ab', 'ac', 'cb'].map((pair) => ({ between: [...pair] }));
  const { verify } = await solve({ a, b, c }, interfaces);
  expect(verify?.distance).toBeLessThan(1e-7);
});

it('says why the field of overset grids cannot be read', async () => {
  const globe = { mesh: { sphere: { cells: 8 } }, physics: { type: 'screened-poisson' } };
  await expect(solve({ globe, a: domain(square(0), { source: 'globe.u' }, LEFT) }, [])).rejects.toThrow(
    '"globe" is on overset grids',
  );
});
