export { robin, robinPlugin } from './robin.js';
