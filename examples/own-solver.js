// A solver of your own as a participant: coolant, marched along a duct, under a plate that is solved by finite elements.
// Run it with `node examples/own-solver.js`.
import {
  box,
  contactLink,
  coupleDomains,
  Coupling,
  createMesh,
  dirichlet,
  frozenModel,
  heat,
  robin,
  traceSpace,
} from 'schwarzkit';

const [LENGTH, SEGMENTS] = [0.2, 25]; // m
const [INLET, CAPACITY_RATE, FILM] = [15, 400, 3000]; // °C, W/(m K) and W/(m² K)

// The port is the duct's wall, with one value on each segment.
const wall = createMesh({
  dimension: 1,
  nodes: Array.from({ length: SEGMENTS + 1 }, (_, i) => [(LENGTH * i) / SEGMENTS, 0]),
  cells: Array.from({ length: SEGMENTS }, (_, i) => [i, i + 1]),
});

const coolant = {
  name: 'coolant',
  linear: true,
  outlet: NaN,
  ports: {
    wall: {
      space: traceSpace({ mesh: wall }, 0),
      accepts: ['dirichlet'],
      // Optional: the flux that a unit of wall temperature draws. The plate's condition is tuned on it.
      frozen: () => ({ ...frozenModel({}), symbol: () => ({ re: FILM, im: 0 }) }),
    },
  },
  close() {}, // It accepts one closure only, so there is nothing to note.
  solve({ incoming }) {
    const [trace] = incoming.wall;
    const effectiveness = -Math.expm1((-FILM * LENGTH) / SEGMENTS / CAPACITY_RATE);
    this.outlet = INLET;
    const flux = trace.map((temperature) => {
      const rise = effectiveness * (temperature - this.outlet);
      this.outlet += rise;
      return CAPACITY_RATE * rise; // What enters through the whole segment.
    });
    return { wall: [{ trace, flux }] };
  },
};

const [plate] = coupleDomains({
  plate: {
    mesh: box({ min: [0, 0], max: [LENGTH, 0.02], cells: [64, 8] }),
    physics: heat,
    options: { conductivity: 160 },
    boundaries: { ymax: { flux: 5e4 } },
    ports: { underside: 'ymin' },
  },
}).participants;

const link = contactLink(
  [
    { participant: plate, port: 'underside' },
    { participant: coolant, port: 'wall', transmission: dirichlet() },
  ],
  { transmission: robin() },
);

const coupling = new Coupling([plate, coolant], [link]);
const { iterations } = coupling.solve();
const hottest = plate.solutions()[0].field.statistics().max;
console.log(`${iterations} iterations: outlet ${coolant.outlet.toFixed(4)} °C, plate up to ${hottest.toFixed(2)} °C`);
coupling.dispose();
