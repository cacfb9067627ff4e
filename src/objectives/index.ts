// The public objectives.
export { type CustomOptions, custom, fromValue } from './callbacks.js';
export { type Curve, curves } from './curves.js';
export { type DesignOptions, design } from './design.js';
export { type DiversityOptions, diversity } from './diversity.js';
export { type FacilityOptions, facility } from './facility.js';
export { type FeaturesOptions, features, type SparseVector } from './features.js';
export { type MixPart, mix } from './mix.js';
export type { Objective, Vector } from './objective.js';
export { type ReachItem, type ReachOptions, reach } from './reach.js';
export { type ResponsesItem, type ResponsesOptions, responses } from './responses.js';
export { score } from './score.js';
