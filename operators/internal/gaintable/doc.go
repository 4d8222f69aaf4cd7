// Package gaintable keeps a cut and its gains up to date under moves of one or more flips. It also
// finds the vertices that a move leaves with a positive gain, which are those whose optimality cut
// is violated. The table has two forms, and the graph alone decides between them.
//
// On a sparse graph, a flip updates the gains of its neighbors one by one. So a move of the walk
// costs the degrees of what it flips, whatever the size of the graph.
//
// A denser graph is cut into tiles of 64 bytes of gains, in the narrowest integers that cannot
// overflow. Vertices are renumbered so that a clique, such as a constraint makes, lies in few
// tiles, and a vertex's row holds only the tiles that it touches. Every kernel gives the bits of
// portable.go.
package gaintable
