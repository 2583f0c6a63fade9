// Generated modules are this file with a query, for a loader to fill in.
export {};
