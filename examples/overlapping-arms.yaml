# An L-shaped bar made of two rectangles that share the corner square. The overlap is found from the geometry. The
# meshes match there, so the answer is that of the undivided bar, whatever the condition and the iteration.
# Try --set coupling.method=gauss-seidel, and then add --set interfaces.0.transmission=robin.
version: 1
domains:
  foot:
    mesh: { box: { min: [0, 0], max: [0.12, 0.03], cells: [48, 12] } }
    physics: &brass { type: heat, conductivity: 110 }
    boundaries:
      xmax: { temperature: 200 }
      "*": &air { convection: { coefficient: 40, ambient: 20 } }
    probes: { corner: [0.015, 0.015] }
  post:
    mesh: { box: { min: [0, 0], max: [0.03, 0.09], cells: [12, 36] } }
    physics: *brass
    boundaries: { "*": *air }
    probes: { corner: [0.015, 0.015], tip: [0.015, 0.09] }
interfaces:
  - between: [foot, post]
