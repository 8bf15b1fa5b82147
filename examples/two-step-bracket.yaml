# The bracket, solved in two plain steps by transmission blocks that come from its matrix alone.
version: 1
domains:
  bracket:
    mesh: meshes/two_material_bracket.msh
    physics:
      type: heat
      conductivity: { regions: { copper: 400, steel: 45 } }
    boundaries:
      hot: { temperature: 100 }
      cold: { temperature: 20 }
      hole: { convection: { coefficient: 25, ambient: 20 } }
    probes: { joint: [0.55, 0.55], bridge: [1.45, 0.85] }
solver:
  method: oras
  # Four bands, of which the odd ones make one subdomain and the even ones the other.
  subdomains: 4
  partition: rcm-odd-even
  # Each gets the Schur complement of all that it lacks. Plain `algebraic` is the cheap fit, for any partition.
  transmission: { type: algebraic, block: optimal }
  coarse: none
  krylov: none
