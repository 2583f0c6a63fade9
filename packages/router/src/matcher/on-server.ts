export { shapeOf, sharedKeys } from './locality.ts';
export { queryDictionary, queryPairs } from './query.ts';
export { routeForThisSide, widgetForThisSide } from './stand-in.ts';
export { createCandidates } from './tree.ts';
