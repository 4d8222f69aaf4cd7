// Package exact bounds the best value of a problem, and where it can, proves which solution is
// best.
//
// Whenever [Solve] is stopped, it returns a bound that holds for the problem's own numbers, after
// every rounding. An operator can solve a piece of a graph exactly: [Contract] makes the piece, and
// [Options.Nodes] keeps the search repeatable.
//
// # Methods
//
// The graph is first reduced. Its vertex of highest degree is then held still, and each connected
// part that remains is solved on its own. A model with constraints is neither reduced nor split.
//
// Roof duality (Boros and Hammer, known in computer vision as QPBO) is one maximum flow through two
// copies of the graph. The flow gives a bound, and what remains of the network gives sides that
// some best cut has. It is tried when one vertex is at least four times as strong as the mean and
// has 1/128 of all strength, as a model's linear terms make it. It is skipped on a graph of more
// than 65,536 edges that has more than 16 for each vertex, and on any of more than 8 million.
//
// The search in integers takes parts of up to 64 vertices. It is a Russian doll search: it puts the
// vertices in an order, and solves the subgraph of the last few, then of one more, and so on. Those
// optima bound what the vertices that are still free can add. The optimality cuts fix a vertex once
// its fixed neighbors outweigh its free ones, and prune a branch in which a fixed vertex can no
// longer meet its cut.
//
// The tree is a branch and bound for larger parts. It branches on two vertices, which lie either on
// the same side or on opposite sides, and merges them into one. The optimality cuts also merge any
// vertex that has one edge as heavy as all its others together. The node with the highest bound
// goes first. A node's relaxation gives each vertex a unit vector of 32 numbers, and optimises them
// by the mixing method of Wang, Chang and Kolter. Triangle inequalities and a model's rows act
// through Lagrange multipliers.
//
// The mixing method itself proves nothing. It only suggests multipliers and a diagonal, which give
// a bound if a certain matrix has no negative eigenvalue. A certificate checks that by a Cholesky
// factorisation, and adds a margin that covers every rounding error. So a poor iteration makes a
// bound weak, and never false. The bound is then lowered to the nearest value that a cut can have.
// Package relax has the formulas.
//
// The factorisation is sparse until the matrix fills up, and it gives up if more than 12,000 dense
// rows remain, which take 1.2 GB. Once the open nodes hold 512 MiB, the tree goes depth first.
package exact
