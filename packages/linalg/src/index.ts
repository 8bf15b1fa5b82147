export { Heap } from './memory/heap.js';
