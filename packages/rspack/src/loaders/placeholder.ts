// A loader fills this in, by the query that it is imported with.
export {};
