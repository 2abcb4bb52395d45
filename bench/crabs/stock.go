package main

// stockJSON is a general.Stock. The benchmark lays a file that has one over this.
const stockJSON = "{}"
