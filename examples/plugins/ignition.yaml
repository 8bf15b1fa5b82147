# The model. Its solution is 2 ln(cosh(θ/4) / cosh(θ (x − 1/2) / 2)), where θ = √(2λ) cosh(θ/4).
version: 1
plugins: [./bratu.js]
parameters: { theta: 2 }
domains:
  slab:
    mesh: { box: { min: 0, max: 1, cells: 16 } }
    physics: { type: bratu, lambda: (theta / cosh(theta / 4))^2 / 2 }
    discretization: { type: lagrange, degree: 2 }
    boundaries: { "*": { value: 0 } }
    exact: 2 * log(cosh(theta / 4) / cosh(theta * (x - 1 / 2) / 2))
