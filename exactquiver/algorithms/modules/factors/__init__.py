"""The MeatAxe: composition factors and socles of a module with one vertex over a finite field."""
