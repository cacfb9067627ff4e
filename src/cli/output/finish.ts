export { deliver as finish, type Finished, requireWholeItems } from './deliver.js';
