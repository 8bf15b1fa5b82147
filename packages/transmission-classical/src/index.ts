export { dirichletNeumann, dirichletNeumannPlugin } from './dirichlet-neumann.js';
export { dirichlet, dirichletPlugin } from './dirichlet.js';
