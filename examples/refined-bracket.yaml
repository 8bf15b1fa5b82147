# The bracket on a mesh refined twice. Multigrid takes its levels from the refinement, and goes on by aggregation below
# the mesh in the file. Try --set domains.bracket.mesh.refine=1: the count of iterations hardly moves.
# For two-level Schwarz on the same meshes, try --set 'solver={method: oras, coarse: nested}'.
version: 1
domains:
  bracket:
    mesh: { file: meshes/two_material_bracket.msh, refine: 2 }
    physics:
      type: heat
      conductivity: { regions: { copper: 400, steel: 45 } }
    boundaries:
      hot: { temperature: 100 }
      cold: { temperature: 20 }
      hole: { convection: { coefficient: 25, ambient: 20 } }
    probes: { joint: [0.55, 0.55] }
solver:
  # Two forward sweeps before each coarse correction. Two backward ones follow by default, so CG is safe.
  method: { type: multigrid, coarsening: geometric, pre: ff }
