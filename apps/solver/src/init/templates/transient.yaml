# A steel plate warms as one end is heated, in metres, seconds, watts and degrees Celsius.
# history.csv gets the probes and the flows of every step.
version: 1

parameters: { start: 20, rise: 80 }

domains:
  plate:
    # The sides of a box are xmin, xmax, ymin and ymax.
    mesh: { box: { min: [0, 0], max: [0.1, 0.05], cells: [40, 20] } }
    physics:
      type: heat
      conductivity: 45 # W/(m K)
      density: 7850 # kg/m³
      specificHeat: 490 # J/(kg K)
    initial: start # or an expression in x and y
    boundaries: # a side that is not listed is insulated
      xmin: { temperature: start + rise * (1 - exp(-t / 30)) }
      ymax: { convection: { coefficient: 25, ambient: start } }
    probes: { near: [0.02, 0.025], far: [0.08, 0.025] }

# Or let the steps be chosen: { end: 600, step: auto, tolerance: 1e-4 }
time: { end: 600, step: 10 }

# Steps between saved fields. After Ctrl-C, --resume goes on from where the run stopped.
output: { every: 10 }
