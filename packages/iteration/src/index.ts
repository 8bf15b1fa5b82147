export { minMax } from './min-max.js';
