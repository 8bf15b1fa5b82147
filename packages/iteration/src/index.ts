export { minMax } from './min-max.js';
export { strategyPlugins } from './plugins.js';
